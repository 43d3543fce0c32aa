import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { TabularError } from '../errors/tabular-error.js';
import { attempt, OpenFile } from './open-file.js';
import { hold, isAbandoned, letGo, newTag } from './owner.js';
import { noteOf, type Piece, tornOffset } from './piece.js';
import { codeOf, runSync } from './task.js';

// A lock is a folder with one file, which is named for its holder and has a note of the piece being written. Each
// change of hands is one rename, which only one of several contenders can win. The lock is named for the inode, so it
// stays with a log that is rotated, and is the same by whichever name the file is reached.

export const LOCK_NAME = /^\.tabulon-(\d+)\.lock$/;

const LEASE_MS = 15_000;
const STICKY = 0o1000;
const TAKEN = ['ENOTEMPTY', 'EEXIST', 'EPERM'];

/** Refuses an append while another is open. */
export class BusyError extends TabularError {
  constructor(
    source: string,
    lock: string,
    /** Differs from one append to the next. */
    readonly holder: string | undefined,
  ) {
    const reason = `another append to the file is open and holds ${lock}, so nothing was appended; close that writer, or try again later`;
    super('INVALID_STATE', reason, { source });
  }
}

/** The two places for a file's lock: beside it, and for a folder that cannot be written. `path` has no links. */
function placesOf(descriptor: number, path: string): [beside: string, apart: string] {
  const { dev, ino } = fs.fstatSync(descriptor, { bigint: true });
  return [join(dirname(path), `.tabulon-${ino}.lock`), join(tmpdir(), `.tabulon-${dev}-${ino}.lock`)];
}

function holderOf(lock: string): string | undefined {
  return fs.existsSync(lock) ? attempt(() => fs.readdirSync(lock)[0]) : undefined;
}

function remove(lock: string, tag: string): void {
  attempt(() => fs.unlinkSync(join(lock, tag)));
  // This fails if the next holder has come already.
  attempt(() => fs.rmdirSync(lock));
}

/** Removes a lock unless its holder lives, whom it gives then. `mend` gets the note of one who has died. */
export function clearLock(lock: string, mend: (notePath: string) => void): string | undefined {
  for (let holder; (holder = holderOf(lock));) {
    if (!isAbandoned(join(lock, holder), holder, LEASE_MS)) return holder;
    const tag = newTag();
    try {
      fs.renameSync(join(lock, holder), join(lock, tag));
    } catch (error) {
      if (codeOf(error) === 'ENOENT') continue;
      throw error;
    }
    try {
      mend(join(lock, tag));
    } catch (error) {
      fs.renameSync(join(lock, tag), join(lock, holder));
      throw error;
    }
    remove(lock, tag);
  }
  if (fs.existsSync(lock)) attempt(() => fs.rmdirSync(lock));
  return undefined;
}

/** Cuts off what a writer was killed in the middle of. The pieces that it had finished stay. */
export function cutTornPiece(file: OpenFile, path: string, notePath: string): void {
  const offset = tornOffset(file.fd, notePath);
  if (offset !== undefined) file.resize(offset, path);
}

/** The notes of the appends to a file that have not ended. */
function openNotes(descriptor: number, path: string): string[] {
  return placesOf(descriptor, fs.realpathSync.native(path)).flatMap((lock) => {
    const holder = holderOf(lock);
    return holder ? [join(lock, holder)] : [];
  });
}

export function hasOpenAppend(descriptor: number, path: string): boolean {
  return !!attempt(() => openNotes(descriptor, path).length);
}

/** How much of a file to read: all, unless it ends in a piece that an append has not finished. */
export function soundLength(descriptor: number, path: string): number {
  const offsets = attempt(() =>
    openNotes(descriptor, path).flatMap((note) => tornOffset(descriptor, note) ?? []),
  );
  return offsets?.[0] ?? Infinity;
}

/** The right to append to one file, among all threads and processes. */
export class AppendLock {
  readonly #source: string;
  readonly #lock: string;
  readonly #tag: string = newTag();
  readonly #note: OpenFile;

  /** `path` has no links. `source` is what messages call it. */
  constructor(file: OpenFile, path: string, source: string) {
    const [beside, apart] = placesOf(file.fd, path);
    const isWritable = attempt(() => (fs.accessSync(dirname(path), fs.constants.W_OK), true));
    this.#source = source;
    this.#lock = isWritable ? beside : apart;
    const holder = clearLock(this.#lock, (notePath) => cutTornPiece(file, path, notePath));
    if (holder) throw new BusyError(source, this.#lock, holder);
    this.#note = this.#take(fs.fstatSync(file.fd));
    hold(join(this.#lock, this.#tag), () => this.release());
  }

  /** Comes before each write, so that others can tell what is this writer's if it dies. */
  announce(piece: Piece): void {
    // The lock was released at the process's exit, and a later listener for `exit` writes its last records.
    if (!this.#note.open) return;
    // A note that is not at its path may have been moved with the folder.
    if (!fs.existsSync(join(this.#lock, this.#tag)) && !attempt(() => fs.fstatSync(this.#note.fd).nlink)) {
      const reason = `this append has lost ${this.#lock}, which was deleted or taken for a dead writer's; append again`;
      throw new TabularError('INVALID_STATE', reason, { source: this.#source });
    }
    runSync(this.#note.write(noteOf(piece), 0));
  }

  release(): void {
    if (!this.#note.open) return;
    // Linux tells where the lock is now, should the folder have been moved.
    const found = attempt(() => fs.readlinkSync(`/proc/self/fd/${this.#note.fd}`));
    attempt(() => this.#note.close());
    remove(found && basename(found) === this.#tag ? dirname(found) : this.#lock, this.#tag);
    letGo(join(this.#lock, this.#tag));
  }

  /** Makes the lock under another name, so that it never shows without its holder. */
  #take(target: fs.Stats): OpenFile {
    const draft = join(dirname(this.#lock), `.tabulon.${this.#tag}.tmp`);
    let note: OpenFile | undefined;
    fs.mkdirSync(draft);
    try {
      note = new OpenFile(fs.openSync(join(draft, this.#tag), 'wx', 0o600));
      // The note holds records, so it is no more open than the file.
      note.copyAccess({ ...target, mode: target.mode & 0o666 });
      attempt(() => share(draft));
      // Windows moves no folder that has an open file.
      if (process.platform === 'win32') note.close();
      fs.renameSync(draft, this.#lock);
      return note.open ? note : new OpenFile(fs.openSync(join(this.#lock, this.#tag), 'r+'));
    } catch (error) {
      note?.close();
      remove(draft, this.#tag);
      if (!TAKEN.includes(codeOf(error) as string)) throw error;
      throw new BusyError(this.#source, this.#lock, holderOf(this.#lock));
    }
  }
}

/** Lets those who may delete files in the parent folder clear this one. */
function share(folder: string): void {
  const parent = fs.statSync(dirname(folder));
  const file = new OpenFile(fs.openSync(folder, fs.constants.O_DIRECTORY | fs.constants.O_NOFOLLOW));
  file.copyAccess(parent.mode & STICKY ? { uid: -1, gid: -1, mode: 0o755 } : parent);
  file.close();
}
