import { fstatSync, openSync, unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { TabularError } from '../errors/tabular-error.js';
import type { ExistingContent } from '../output/sink.js';
import { AppendLock } from './append-lock.js';
import type { Destination } from './destination.js';
import { surveyFile } from './existing-content.js';
import { clearLeftovers } from './leftovers.js';
import type { Location } from './location.js';
import { attempt, OpenFile } from './open-file.js';
import { endsWithin, type Piece } from './piece.js';
import { quickly, type Task } from './task.js';

/** Opens a file, or makes it, and takes its lock. */
function openLocked(target: string, source: string): [OpenFile, AppendLock] {
  for (;;) {
    const file = new OpenFile(openSync(target, 'a+'));
    let lock: AppendLock | undefined;
    try {
      lock = new AppendLock(file, target, source);
      // The holder before may have made the file, and removed it again.
      if (file.isAt(target)) return [file, lock];
    } catch (error) {
      lock?.release();
      file.close();
      throw error;
    }
    lock.release();
    file.close();
  }
}

/**
 * Writes at the end of the target, and takes that back on failure. The lock keeps other appends away, but not other
 * programs, which may add to the file, move it or empty it. So nothing is cut off that is not seen to be this writer's.
 */
export class Extension implements Destination {
  readonly existing: ExistingContent | undefined;
  readonly #source: string;
  readonly #target: string;
  readonly #file: OpenFile;
  readonly #lock: AppendLock;
  readonly #isNew: boolean;
  /** The file's length at the start, and the same without the zeros that may follow gzip. */
  readonly #oldSize: number;
  readonly #oldEnd: number;
  /** The last piece, and the start of the pieces before it that no foreign bytes interrupt. */
  #own: { readonly start: number; readonly last: Piece } | undefined;

  /** `target` has no links. */
  constructor(location: Location, target: string, existed: boolean) {
    this.#source = location.name;
    this.#target = target;
    [this.#file, this.#lock] = openLocked(target, location.name);
    try {
      clearLeftovers(dirname(target));
      this.#oldSize = this.#file.size;
      this.#isNew = !existed && this.#oldSize === 0;
      const survey = this.#oldSize > 0 ? surveyFile(location, this.#file.fd) : undefined;
      this.existing = survey?.existing;
      this.#oldEnd = this.#oldSize - (survey?.padding ?? 0);
    } catch (error) {
      this.#leave();
      throw error;
    }
  }

  *write(bytes: Uint8Array): Task {
    const file = this.#file;
    const own = this.#own;
    // `gzip` stops at padding, and would not see what follows.
    if (!own && this.#oldEnd < this.#oldSize && file.size === this.#oldSize)
      file.resize(this.#oldEnd, this.#target);
    const last = { offset: file.size, bytes };
    const follows = own && last.offset === own.last.offset + own.last.bytes.length;
    this.#own = { start: follows ? own.start : last.offset, last };
    this.#lock.announce(last);
    yield* file.write(bytes);
  }

  *commit(): Task {
    yield* this.#file.store();
    yield* quickly(() => {
      if (this.#own && fstatSync(this.#file.fd).nlink === 0 && !this.#file.isAt(this.#target)) {
        const reason = 'the file was deleted or replaced during the append, and its records with it';
        throw new TabularError('INVALID_STATE', reason, { source: this.#source });
      }
      this.#file.close();
      this.#lock.release();
    });
  }

  undo(): void {
    if (this.#file.open) attempt(() => this.#takeBack());
    this.#leave();
  }

  #takeBack(): void {
    const file = this.#file;
    const own = this.#own;
    if (own && endsWithin(file.fd, own.last)) {
      file.resize(own.start, this.#target);
      // Growing a file fills it with zeros, which puts the padding back.
      if (own.start === this.#oldEnd && own.start < this.#oldSize) file.resize(this.#oldSize, this.#target);
    }
    if (this.#isNew && file.size === 0 && file.isAt(this.#target)) unlinkSync(this.#target);
  }

  #leave(): void {
    // The lock goes first: once a deleted file is closed, its inode may be another's.
    this.#lock.release();
    attempt(() => this.#file.close());
  }
}
