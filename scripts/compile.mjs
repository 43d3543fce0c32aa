// Compiles the package in the working directory: CommonJS for Node and, with --esm, ES modules for bundlers.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');

function compile(...flags) {
  const { status } = spawnSync(process.execPath, [compiler, '-p', '.', ...flags], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

compile();
if (process.argv.includes('--esm')) {
  compile(
    '--module',
    'esnext',
    '--moduleResolution',
    'bundler',
    '--outDir',
    'dist/esm',
    '--declaration',
    'false',
    '--noCheck',
  );
  // Bundlers look for `sideEffects` in the nearest package.json, which this one becomes.
  const { sideEffects } = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync('dist/esm/package.json', JSON.stringify({ type: 'module', sideEffects }) + '\n');
}
