// Gives short names to the members of the reading engine's classes, which a user's minifier must leave alone.
// Only what a class declares is renamed, never a property of plain data. CONTRIBUTING.md has the rules.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { chooseNames } from './choose.mjs';
import { survey } from './survey.mjs';
import { filesIn, keyOf, ownerOf, walk } from './syntax.mjs';

/** The packages whose declarations say which properties the runtime may meet on objects that it did not make. */
const FOREIGN = ['@types/node', 'apache-arrow'];

function foreignDeclarations() {
  const lib = dirname(createRequire(import.meta.url).resolve('typescript'));
  const platform = filesIn(lib, '.d.ts').filter(([path]) => /^lib\.(?:es|dom)/.test(path));
  const packages = FOREIGN.flatMap((name) => filesIn(join(lib, '../..', name), '.d.ts'));
  return [...platform, ...packages, ...filesIn('../decorators/src', '.ts')].map(([, text]) => text);
}

/** The JavaScript that was compiled from the source at `path`, with the names that `chooseNames` gave. */
export function withShortNames(code, path, names) {
  const edits = [];
  walk(parseAst(code), (node) => {
    const key = keyOf(node);
    if (!key) return;
    const short = names.get(`${path} ${ownerOf(node)?.id?.name} ${key.name}`) ?? names.get(key.name);
    if (short) edits.push({ ...key, text: node.shorthand ? `${short}: ${key.name}` : short });
  });
  return edits
    .sort((first, second) => second.start - first.start)
    .reduce((edited, { start, end, text }) => edited.slice(0, start) + text + edited.slice(end), code);
}

/** Rewrites the ES modules of the package in the working directory. */
export function shortenNames() {
  if (process.env.TABULON_LONG_NAMES) return;
  const names = chooseNames(survey(filesIn('src', '.ts'), foreignDeclarations()));
  for (const [path, code] of filesIn('dist/esm', '.js'))
    writeFileSync(join('dist/esm', path), withShortNames(code, path.replace(/js$/, 'ts'), names));
}
