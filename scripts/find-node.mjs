// Finds a Node of a given major version, for the tests and benchmarks that need another than the one that runs them.
// `node scripts/find-node.mjs 24` prints its path.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const majorOf = (node) =>
  Number.parseInt(spawnSync(node, ['--print', 'process.versions.node'], { encoding: 'utf8' }).stdout);

/** Gives the Node that `TABULON_NODE_<major>` names, or the running one if it fits, or else conda-forge's. */
export function findNode(major) {
  const variable = `TABULON_NODE_${major}`;
  const given = process.env[variable];
  if (given && majorOf(given) !== major)
    throw new Error(`${variable} is ${given}, which is no Node ${major}`);
  if (given) return given;
  if (Number.parseInt(process.versions.node) === major) return process.execPath;

  const prefix = join(import.meta.dirname, '..', '.tmp', `node-${major}`);
  const node = join(prefix, 'bin', 'node');
  if (existsSync(node) && majorOf(node) === major) return node;
  const create = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    prefix,
    '--override-channels',
    '-c',
    'conda-forge',
  ];
  const { error, status } = spawnSync('micromamba', [...create, `nodejs=${major}`], {
    stdio: ['ignore', 2, 2],
  });
  if (status === 0) return node;
  const reason = error ? 'micromamba is not on the PATH' : 'micromamba could not install it';
  throw new Error(
    `Node ${major} is needed, and ${reason}. Set ${variable} to the path of one that you have.`,
  );
}

if (process.argv[1] === import.meta.filename) console.log(findNode(Number(process.argv[2])));
