// Where a reading stands and all that it has decided, as a part holds them. Its names are stored: see `options/part.ts`.
import type { BuiltInConverter } from '../converters/built-in.js';
import type { InputBuffer } from '../input/input-buffer.js';
import { changedSource } from '../input/ranges.js';
import type { RecordDescription } from '../model/description.js';
import { isDescribed, type RecordHandler } from '../model/handler.js';
import type { TabularWarning } from '../options/options.js';
import { type Part, sortedJson } from '../options/part.js';
import type { Pausable } from '../plan/line-cursor.js';
import type { FileConventions, FileLayout } from '../plan/plan.js';
import type { RowShape } from '../plan/shape.js';
import type { Detected } from '../scan/grammar.js';
import { hashBytes } from '../text/hash.js';
import { encoder } from '../text/utf8.js';
import type { HeaderRow } from './header.js';

/** A place between two rows. Offsets count the input as UTF-8, after any byte-order mark. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  /** A line feed at `offset` belongs to the row before. */
  readonly afterCr: boolean;
  /** Some bytes around the place, by which it is known again. They start at or before it. */
  readonly anchor: readonly [offset: number, length: number, hash: number];
}

export interface Resumption {
  readonly place: Place;
  /** The offset of the first row of the next part. */
  readonly stop?: number | undefined;
  readonly dialect: Detected;
  readonly header?: HeaderRow | undefined;
  readonly shape?: RowShape | undefined;
  readonly conventions: FileConventions;
  /** The option `skip`, and how much of it is done. */
  readonly skip?: readonly [number, number] | undefined;
  /** Those of the lines above the first record, in the first part. */
  readonly warnings?: readonly TabularWarning[] | undefined;
}

/** Where a decoder stands. It has nothing to `resume` until its columns are bound. */
export interface Standing {
  readonly record: number;
  readonly resume: Resumption | undefined;
}

/** A part. One without `resume` is a whole source. */
export interface ResumedPart extends Part {
  readonly resume?: Resumption | undefined;
}

function factsOf({ members }: RecordDescription<unknown>): unknown[] {
  return members.map((member) => {
    if (member.kind === 'extra') return member.key;
    const common = [member.key, member.order, !!member.nullable, !!member.optional];
    if (member.kind === 'nested') return [common, member.prefix, factsOf(member.record)];
    const { native, convention, choices } = member.converter as BuiltInConverter<unknown>;
    return [common, member.names, native && Object.values(native), convention, choices?.map(String)];
  });
}

/** A hash of what a model reads, which neither a minifier nor a later release may change. */
export function modelHash(handler: RecordHandler<unknown>): number {
  const description = isDescribed(handler) && handler.model().description;
  const facts = description ? [factsOf(description), description.options ?? {}] : handler.name;
  return hashBytes(encoder.encode(sortedJson(facts)));
}

/** Takes the place of planning: it moves the input on to a part's first row. */
export function* resumeLayout(
  input: InputBuffer,
  { place, dialect }: Resumption,
  sourceName: () => string | undefined,
): Pausable<FileLayout> {
  function* passTo(offset: number): Pausable<void> {
    while (input.offset < offset) {
      while (!input.has(1) || (input.failure && !input.length)) yield;
      if (!input.length) throw changedSource(sourceName());
      input.consume(Math.min(input.length, offset - input.offset));
      input.compact();
    }
  }
  const [from, length, hash] = place.anchor;
  yield* passTo(from);
  while (!input.has(length) || (input.failure && input.length < length)) yield;
  if (hashBytes(input.view().subarray(0, length)) !== hash) throw changedSource(sourceName());
  yield* passTo(place.offset);
  return { dialect, firstLine: place.line };
}
