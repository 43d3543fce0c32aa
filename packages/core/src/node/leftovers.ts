import { lstatSync, openSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { clearLock, cutTornPiece, LOCK_NAME } from './append-lock.js';
import { attempt, OpenFile } from './open-file.js';
import { isAbandoned, TAG } from './owner.js';

const TEMPORARY_NAME = new RegExp(`^\\..*\\.(${TAG.source})\\.tmp$`, 's');

/** Long, since a temporary file is in nobody's way, and a program that never waits shows no heartbeat. */
const LEASE_MS = 3_600_000;

/** The share of a listing that one write pays for. Otherwise, filling a folder would take quadratic time. */
const NAMES_PER_WRITE = 1000;

/** For each large folder, the writes that may pass before it is listed again. */
const credit = new Map<string, number>();

/** Removes the temporary files and locks that dead writers have left in a folder. It never throws. */
export function clearLeftovers(folder: string): void {
  const left = credit.get(folder);
  if (left) return void credit.set(folder, left - 1);
  const names = attempt(() => readdirSync(folder)) ?? [];
  if (names.length < NAMES_PER_WRITE) credit.delete(folder);
  else credit.set(folder, Math.floor(names.length / NAMES_PER_WRITE));

  for (const name of names) {
    if (name[0] !== '.') continue;
    const path = join(folder, name);
    const tag = TEMPORARY_NAME.exec(name)?.[1];
    const inode = LOCK_NAME.exec(name)?.[1];
    attempt(() => {
      if (tag && isAbandoned(path, tag, LEASE_MS)) rmSync(path, { recursive: true });
      if (inode) clearLock(path, (notePath) => mend(folder, names, BigInt(inode), notePath));
    });
  }
}

/** A lock's note is all that tells of a torn piece, so its file is mended first, under whichever name it has. */
function mend(folder: string, names: readonly string[], inode: bigint, notePath: string): void {
  const path = names
    .map((name) => join(folder, name))
    .find((path) => {
      const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
      return stats?.ino === inode && stats.isFile();
    });
  if (!path) return;
  const file = new OpenFile(openSync(path, 'r+'));
  try {
    cutTornPiece(file, path, notePath);
  } finally {
    file.close();
  }
}
