// Rewrites a CommonJS file that only passes on other files' exports, so that each of those loads at its first use.
// The exports are configurable, as `jest.spyOn` needs.

const REQUIRE = /^(?:const|let) (\w+) = (require\(".*"\));$/gm;
/** The two ways in which rolldown passes on an export. */
const EXPORT =
  /^(?:exports\.(\w+) = |Object\.defineProperty\(exports, "(\w+)", {[^}]*?return )(\w+)\.([\w$]+);/gm;

export function lazyEntry({ code, exports: names, fileName }) {
  const sources = new Map([...code.matchAll(REQUIRE)].map(([, variable, call]) => [variable, call]));
  const getters = [...code.matchAll(EXPORT)].map(
    ([, assigned, defined, variable, member]) =>
      sources.has(variable) && `lazy("${assigned ?? defined}", () => ${sources.get(variable)}.${member});`,
  );
  if (getters.filter(Boolean).length !== names.length)
    throw new Error(`${fileName} may only pass on what other modules export`);
  return `"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
function lazy(name, load) {
\tlet value;
\tObject.defineProperty(exports, name, { configurable: true, enumerable: true, get: () => (value ??= load()) });
}
${code.includes('@tabulon/decorators') ? '// It must run before any decorated class loads.\nrequire("@tabulon/decorators");\n' : ''}${getters.join('\n')}
// Node reads the names for \`import\` from this line.
0 && (module.exports = { ${names.join(', ')} });
`;
}
