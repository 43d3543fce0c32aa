// Rewrites a shared CommonJS file to export one plain object. A getter for each export slows every call from another file.

/** How rolldown exports a value to another file. */
const GETTER = /^Object\.defineProperty\(exports, "([\w$]+)", {[^}]*?return ([\w$]+);\s*}\s*}\);\n/gm;

export function plainExports({ code, fileName, exports: names }) {
  const members = [...code.matchAll(GETTER)].map(([, name, variable]) => {
    if (code.includes(`\nlet ${variable} `) || code.includes(`\nlet ${variable};`))
      throw new Error(`${fileName} exports ${variable}, which must be a constant`);
    return name === variable ? name : `${name}: ${variable}`;
  });
  if (members.length !== names.length) throw new Error(`${fileName} has an export of an unknown form`);
  return `${code.replace(GETTER, '')}module.exports = {\n\t${members.join(',\n\t')}\n};\n`;
}
