import * as fs from 'node:fs';
import { codeOf, perform, persist, type Task } from './task.js';

/** For a step whose failure changes nothing for the caller. Gives `undefined` then. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A descriptor that is closed at most once, since its number is soon another file's. */
export class OpenFile {
  readonly fd: number;
  open: boolean = true;

  constructor(fd: number) {
    this.fd = fd;
  }

  get size(): number {
    return fs.fstatSync(this.fd).size;
  }

  close(): void {
    if (!this.open) return;
    this.open = false;
    fs.closeSync(this.fd);
  }

  /** Writes all the bytes: from `position`, or else where the descriptor stands. */
  *write(bytes: Uint8Array, position?: number): Task {
    for (let sent = 0; sent < bytes.length;) {
      const at = position === undefined ? null : position + sent;
      sent += yield* persist<number>('EAGAIN', {
        sync: () => fs.writeSync(this.fd, bytes, sent, bytes.length - sent, at),
        async: (callback) => fs.write(this.fd, bytes, sent, bytes.length - sent, at, callback),
      });
    }
  }

  *store(): Task {
    try {
      yield* perform({ sync: () => fs.fsyncSync(this.fd), async: (callback) => fs.fsync(this.fd, callback) });
    } catch (error) {
      // Some file systems have no such call.
      if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) as string)) throw error;
    }
  }

  /** Takes the owner and the mode of another file, as far as that is allowed. */
  copyAccess({ uid, gid, mode }: Pick<fs.Stats, 'uid' | 'gid' | 'mode'>): void {
    // Only root gives a file away, but its group can often be kept. A change of owner clears mode bits.
    attempt(() => fs.fchownSync(this.fd, -1, gid));
    attempt(() => fs.fchownSync(this.fd, uid, -1));
    attempt(() => fs.fchmodSync(this.fd, mode & 0o7777));
  }

  /** Whether a path leads to this file. It may have been moved or replaced since it was opened. */
  isAt(path: string): boolean {
    const own = fs.fstatSync(this.fd, { bigint: true });
    const found = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    return found?.ino === own.ino;
  }

  /** Sets the length of this file, whatever has become of `path`, by which it was opened. */
  resize(length: number, path: string): void {
    // Windows does not let a descriptor that appends do it.
    if (process.platform === 'win32' && this.isAt(path)) fs.truncateSync(path, length);
    else fs.ftruncateSync(this.fd, length);
  }
}
