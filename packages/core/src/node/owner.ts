import { createHash, randomBytes } from 'node:crypto';
import { lstatSync, readFileSync, readlinkSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { attempt } from './open-file.js';
import { codeOf } from './task.js';

// What a writer keeps on disk has its owner in its name, so that others can tell when it has died. Node has no file
// locks, which the system would release.

/** The system within which ids hold, the thread's id, the time at which it started, and a part that makes it unique. */
export const TAG = /([0-9a-f]{8})-(\d+)-(\d+)-[0-9a-f]{8}/;

const HEARTBEAT_MS = 3000;

/** What this thread keeps on disk, and how to remove each, since `process.exit` would leave it behind. */
const held = new Map<string, () => void>();
let heartbeat: NodeJS.Timeout | undefined;

interface Thread {
  readonly id: number;
  readonly started: string;
  /** It has ended, but its parent has not taken notice. */
  readonly isZombie: boolean;
}

/** Linux tells of each thread, so a worker that was terminated is seen, and so is an id that was given out again. */
function threadOf(id: string): Thread | undefined {
  const stat = attempt(() => readFileSync(`/proc/${id}/stat`, 'latin1'));
  if (!stat) return undefined;
  // The fields from the third on follow the program's name, which may hold anything.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { id: parseInt(stat), started: fields[19], isZombie: fields[0] === 'Z' || fields[0] === 'X' };
}

let identity: { readonly system: string; readonly thread: string } | undefined;

function identify(): NonNullable<typeof identity> {
  if (identity) return identity;
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'));
  const container = attempt(() => readlinkSync('/proc/self/ns/pid'));
  const system = createHash('sha256')
    .update(`${boot ?? hostname()} ${container}`)
    .digest('hex');
  const { id, started } = threadOf('thread-self') ?? { id: process.pid, started: '0' };
  return (identity = { system: system.slice(0, 8), thread: `${id}-${started}` });
}

export function newTag(): string {
  const { system, thread } = identify();
  return `${system}-${thread}-${randomBytes(4).toString('hex')}`;
}

/**
 * Whether the writer that `name` is tagged with has died. One that cannot be looked up, as in another container, is
 * taken for dead when `path` has shown no heartbeat for `leaseMs`.
 */
export function isAbandoned(path: string, name: string, leaseMs: number): boolean {
  const [, system, id, started] = TAG.exec(name) ?? [];
  if (!system || held.has(path)) return false;
  if (system === identify().system) {
    const thread = threadOf(id);
    if (thread) return thread.isZombie || thread.started !== started;
    try {
      process.kill(Number(id), 0);
    } catch (error) {
      if (codeOf(error) === 'ESRCH') return true;
    }
  }
  const changed = lstatSync(path, { throwIfNoEntry: false })?.ctimeMs;
  return changed !== undefined && Date.now() - changed > leaseMs;
}

function removeAll(): void {
  for (const remove of held.values()) attempt(remove);
}

function touchAll(): void {
  const now = new Date();
  for (const path of held.keys()) attempt(() => utimesSync(path, now, now));
}

export function hold(path: string, remove: () => void): void {
  if (held.size === 0) {
    process.on('exit', removeAll);
    heartbeat = setInterval(touchAll, HEARTBEAT_MS);
    // Test environments that imitate a browser give a number.
    heartbeat.unref?.();
  }
  held.set(path, remove);
}

export function letGo(path: string): void {
  held.delete(path);
  if (held.size > 0) return;
  process.off('exit', removeAll);
  clearInterval(heartbeat);
}
