// Compiles the package in the working directory to CommonJS. With --esm, it compiles ES modules for bundlers instead,
// one for each source file, and joins those into a few CommonJS files for Node.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { joinModules } from './join-modules.mjs';
import { shortenNames } from './short-names/index.mjs';

// TypeScript 7 writes what 6 does, in a tenth of the time.
const compiler = join(
  dirname(createRequire(import.meta.url).resolve('typescript-7/package.json')),
  'bin/tsc',
);

function compile(...flags) {
  const { status } = spawnSync(process.execPath, [compiler, '-p', '.', ...flags], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (process.argv.includes('--esm')) {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  compile(
    ...'--module esnext --moduleResolution bundler --outDir dist/esm --declarationDir dist/cjs'.split(' '),
  );
  // Bundlers look for `sideEffects` in the nearest package.json, which this one becomes.
  writeFileSync(
    'dist/esm/package.json',
    JSON.stringify({ type: 'module', sideEffects: manifest.sideEffects }) + '\n',
  );
  if (manifest.name === 'tabulon') shortenNames(compiler);
  await joinModules(manifest);
} else {
  compile();
}
