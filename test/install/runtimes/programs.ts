import { join } from 'node:path';

const installed = (name: string) => join(__dirname, 'node_modules', '.bin', name);

/** The Node of a major version, as ../set-up.mjs has found it. */
export const nodeOf = (major: number): string => process.env[`TABULON_NODE_${major}`]!;

// Each is the start of a command.
export const bun = [installed('bun')] as const;
export const deno = ['env', 'DENO_NO_UPDATE_CHECK=1', installed('deno')] as const;
export const miniflare = [nodeOf(24), join(__dirname, 'serve-worker.mjs')] as const;
