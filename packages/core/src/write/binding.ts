import { string } from '../converters/string.js';
import { excerpt } from '../errors/excerpt.js';
import type { RecordHandler } from '../model/handler.js';
import type { Layout } from '../model/layout.js';
import type { CellWriter } from './cell-writer.js';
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

/** String columns whose names come from the keys of an object. */
export class NamedColumns {
  private readonly known: ReadonlySet<string>;

  /** They are added to `cells` as the fields from `firstField` on, in the columns from `firstPosition` on. */
  constructor(
    readonly names: readonly string[],
    private readonly cells: CellWriter,
    private readonly firstField: number,
    firstPosition: number,
  ) {
    this.known = new Set(names);
    names.forEach((name, index) =>
      cells.addColumn({ spec: { converter: string }, name, position: firstPosition + index }),
    );
  }

  /** A key that an object lacks gives an empty cell. One that has no column is an error. */
  write(values: object): void {
    const { names, cells, firstField } = this;
    let found = 0;
    for (let index = 0; index < names.length; index++) {
      const has = Object.hasOwn(values, names[index]);
      if (has) found++;
      cells.string(firstField + index, (has ? (values as Record<string, unknown>)[names[index]] : '') ?? '');
    }
    const keys = Object.keys(values);
    const stray = keys.length > found ? keys.find((key) => !this.known.has(key)) : undefined;
    if (stray !== undefined)
      throw unwritable(`${excerpt(stray)} has no column: the header was fixed before this record`);
  }
}
