import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const bin = join(__dirname, '../../packages/codegen/bin/tabulon.mjs');

/** Runs the built command as a user would. */
export function tabulon(args: string[], { env = {}, ...options }: any = {}) {
  return spawnSync(process.execPath, [bin, ...args], {
    input: '',
    ...options,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0', NO_COLOR: '', ...env },
  });
}
