// V8 checks each regular expression as it parses a file, and builds every Unicode class, such as \p{L}, to do so. That would
// be a quarter of the work of loading the library. This has such an expression made at its first use instead.
import { parseAst } from 'rolldown/parseAst';
import { edited, keyOf, walk } from './syntax.mjs';

const isCostly = ({ regex }) => !!regex && /\\p\{/i.test(regex.pattern);
const construction = ({ regex }) => `new RegExp(${JSON.stringify(regex.pattern)}, "${regex.flags}")`;

/** The statement `const NAME = /…/;` at the top of a module, if that is where the literal stands. */
function constantOf({ parent: { parent: statement, id } }) {
  const isConstant = statement.kind === 'const' && statement.declarations.length === 1 && id.name;
  return isConstant && statement.parent.type === 'Program' ? statement : undefined;
}

/** Whether one object can serve each evaluation of a literal: it keeps no position from one use to the next. */
function mayBeReused({ regex, parent }) {
  const isSearchedWhole = /^(?:match|matchAll|replace|replaceAll)$/.test(parent.callee?.property?.name);
  return !regex.flags.includes('y') && (!regex.flags.includes('g') || isSearchedWhole);
}

/** Takes and gives the code of an ES module. */
export function lazyPatterns(code) {
  if (!/\\p\{/i.test(code)) return code;
  const nodes = [];
  walk(parseAst(code), (node) => nodes.push(node));
  const variables = [];
  const edits = nodes.filter(isCostly).flatMap((literal, index) => {
    const constant = constantOf(literal);
    if (!constant && !mayBeReused(literal)) return [];
    const name = constant ? literal.parent.id.name : `pattern$${index}`;
    const text = `(${name} ??= ${construction(literal)})`;
    variables.push(name);
    if (!constant) return { ...literal, text };
    const uses = nodes.filter(
      (node) => node.name === name && node !== literal.parent.id && node !== keyOf(node.parent),
    );
    return [{ ...constant, text: '' }, ...uses.map((use) => ({ ...use, text }))];
  });
  return variables.map((name) => `let ${name};\n`).join('') + edited(code, edits);
}
