import { excerpt } from '../errors/excerpt.js';
import type { RecordHandler } from '../model/handler.js';
import type { Layout } from '../model/layout.js';
import type { LineWriter } from './line-writer.js';
import { unwritable } from './quoting.js';

/** A handler, made ready to write to one buffer. */
export interface WriteBinding<T> {
  /** The columns of a described record. */
  readonly layout?: Layout;
  /** Whether the names depend on the first record. */
  readonly needsRecord?: boolean;
  /** Called once, before any record is written. `undefined` is a gap, or as the result, no header. */
  names(first: T | undefined): readonly (string | undefined)[] | undefined;
  /** Writes the fields of a record, and gives their number. */
  write(record: T): number;
}

/** What a handler may bring to writing. One with a description needs none. */
export interface WritingHandler<T> extends RecordHandler<T> {
  openWriter?(line: LineWriter): WriteBinding<T>;
}

/** Columns whose names come from the keys of an object. */
export class NamedColumns {
  private readonly known: ReadonlySet<string>;

  constructor(
    readonly names: readonly string[],
    private readonly writeCell: (index: number, value: unknown) => void,
  ) {
    this.known = new Set(names);
  }

  /** A key that an object lacks gives `undefined`. One that has no column is an error. */
  write(values: object): void {
    const { names } = this;
    let found = 0;
    for (let index = 0; index < names.length; index++) {
      const has = Object.hasOwn(values, names[index]);
      if (has) found++;
      this.writeCell(index, has ? (values as Record<string, unknown>)[names[index]] : undefined);
    }
    const keys = Object.keys(values);
    const stray = keys.length > found ? keys.find((key) => !this.known.has(key)) : undefined;
    if (stray !== undefined)
      throw unwritable(`${excerpt(stray)} has no column: the header was fixed before this record`);
  }
}
