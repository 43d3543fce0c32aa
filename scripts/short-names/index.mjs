// Gives short names to the members of the reading engine's classes, which a user's minifier must leave alone.
// Only what a class declares is renamed, never a property of plain data. CONTRIBUTING.md has the rules.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { edited, keyOf, walk } from '../syntax.mjs';
import { chooseNames } from './choose.mjs';
import { ownerOf } from './scope.mjs';
import { survey } from './survey.mjs';

/** Each file below `folder` whose name ends so, as its path from there, with `/`, and its text. The order is fixed. */
function filesIn(folder, ending) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => path.replaceAll('\\', '/'))
    .sort()
    .map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
}

/** All that the compiler knows of objects that the package does not make: the platform's, its peers', the options. */
function foreignDeclarations(compiler) {
  const paths = execFileSync(process.execPath, [compiler, '-p', '.', '--listFilesOnly'], {
    encoding: 'utf8',
  });
  return paths.match(/^.*\.d\.[cm]?ts$/gm).map((path) => readFileSync(path, 'utf8'));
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
  return edited(code, edits);
}

/** Rewrites the ES modules of the package in the working directory. `compiler` is the path of tsc. */
export function shortenNames(compiler) {
  if (process.env.TABULON_LONG_NAMES) return;
  const names = chooseNames(survey(filesIn('src', '.ts'), foreignDeclarations(compiler)));
  for (const [path, code] of filesIn('dist/esm', '.js'))
    writeFileSync(join('dist/esm', path), withShortNames(code, path.replace(/js$/, 'ts'), names));
}
