import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { ExistingContent } from '../output/sink.js';
import { existingContent } from './existing-content.js';
import type { Location } from './location.js';
import { codeOf, perform, persist, type Task } from './task.js';

/** Where the bytes of a sink go, and how they are made final or taken back. */
export interface Destination {
  readonly existing?: ExistingContent | undefined;
  descriptor(): Task<number>;
  commit(): Task;
  /** Never throws. */
  undo(): void;
}

/** The temporary files of this process, which `process.exit` would leave behind. */
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) attempt(() => fs.unlinkSync(path));
}

function track(path: string, active: boolean): void {
  if (active) unfinished.add(path);
  else unfinished.delete(path);
  process.off('exit', removeUnfinished);
  if (unfinished.size > 0) process.on('exit', removeUnfinished);
}

/** For a step whose failure changes nothing for the caller. */
function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** A descriptor that is closed at most once, since its number is soon another file's. */
class OpenFile {
  readonly fd: number;
  open: boolean = true;

  constructor(fd: number) {
    this.fd = fd;
  }

  close(): void {
    if (!this.open) return;
    this.open = false;
    fs.closeSync(this.fd);
  }

  *store(): Task {
    try {
      yield* perform({ sync: () => fs.fsyncSync(this.fd), async: (callback) => fs.fsync(this.fd, callback) });
    } catch (error) {
      // Some file systems have no such call.
      if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) as string)) throw error;
    }
  }
}

/** A step that is too quick to wait for, but that an abort can still come before. */
function quickly(action: () => void): Task {
  return perform<void>({ sync: action, async: (callback) => (action(), callback(null)) });
}

/** The file that a path leads to, which need not exist. The caller's `stat` has ruled out a loop. */
function followLinks(path: string): string {
  while (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const link = fs.readlinkSync(path);
    path = isAbsolute(link) ? link : `${dirname(path)}/${link}`;
  }
  return path;
}

/** Writes beside the target, and renames over it. */
function replacement(path: string, old: fs.Stats | undefined): Destination {
  const target = followLinks(path);
  // A rename would get past the protection of a read-only file.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const name = `.${basename(target).slice(0, 40)}.${randomBytes(6).toString('hex')}.tmp`;
  const temporary = join(fs.realpathSync.native(dirname(target)), name);
  const file = new OpenFile(fs.openSync(temporary, 'wx', old ? 0o600 : 0o666));
  track(temporary, true);
  if (old) {
    // Only root gives a file away, but its group can often be kept. A change of owner clears mode bits.
    if (!attempt(() => fs.fchownSync(file.fd, old.uid, old.gid)))
      attempt(() => fs.fchownSync(file.fd, -1, old.gid));
    attempt(() => fs.fchmodSync(file.fd, old.mode & 0o7777));
  }
  return {
    descriptor: () => known(file.fd),
    *commit() {
      yield* file.store();
      yield* quickly(() => {
        file.close();
        fs.renameSync(temporary, target);
        track(temporary, false);
      });
    },
    undo() {
      attempt(() => file.close());
      attempt(() => fs.unlinkSync(temporary));
      track(temporary, false);
    },
  };
}

/** Writes at the end of the target, and cuts it back on failure. */
function extension(location: Location, old: fs.Stats | undefined): Destination {
  const existing = old?.size ? existingContent(location) : undefined;
  const file = new OpenFile(fs.openSync(location.path, 'a'));
  const { size } = fs.fstatSync(file.fd);
  let touched = false;
  return {
    existing,
    descriptor() {
      touched = true;
      return known(file.fd);
    },
    *commit() {
      yield* file.store();
      yield* quickly(() => file.close());
    },
    undo() {
      attempt(() => file.close());
      if (!old && size === 0) attempt(() => fs.unlinkSync(followLinks(location.path)));
      else if (touched) attempt(() => fs.truncateSync(location.path, size));
    },
  };
}

/** Writes straight to a pipe or a device. It opens late and without blocking, as a pipe's reader may come later. */
function special(path: string, isPipe: boolean): Destination {
  const flags = fs.constants.O_WRONLY | fs.constants.O_NONBLOCK;
  const open = (): OpenFile => new OpenFile(fs.openSync(path, flags));
  let file = isPipe ? undefined : open();
  return {
    *descriptor() {
      file ??= yield* persist<OpenFile>('ENXIO', { sync: open, async: (callback) => callback(null, open()) });
      return file.fd;
    },
    *commit() {
      yield* this.descriptor();
      file?.close();
    },
    // A reader that waits for a writer learns of the end only if the pipe is opened.
    undo: () => void attempt(() => (file ??= open()).close()),
  };
}

// eslint-disable-next-line require-yield
function* known<T>(value: T): Task<T> {
  return value;
}

export function openDestination(location: Location, append: boolean): Destination {
  const { path, descriptor } = location;
  if (descriptor !== undefined) {
    return { descriptor: () => known(descriptor), commit: () => known(undefined), undo() {} };
  }
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return special(path, old.isFIFO());
  return append ? extension(location, old) : replacement(path, old);
}
