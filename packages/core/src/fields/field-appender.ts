import type { TabularConverter } from '@tabulon/decorators';
import { checkedConverter } from '../converters/argument.js';
import { string } from '../converters/string.js';
import { locate } from '../errors/tabular-error.js';
import { ColumnWriter } from '../write/column-writer.js';
import type { LineWriter } from '../write/line-writer.js';
import { unwritable } from '../write/quoting.js';

/** The fields of one record, written in order. */
export interface FieldWriter {
  /** Writes a text as a field, in quotes where it needs them. */
  writeField(text: string): void;
  /** Writes a value through a converter. `null` and `undefined` give an empty field, or the first of `nullValues`. */
  writeField<T>(value: T | null | undefined, converter: TabularConverter<T>): void;
  /** Writes `count` empty fields, by default one. */
  writeEmpty(count?: number): void;
  /** Writes a text as a field just as it is. The caller answers for its quoting. */
  writeRaw(text: string): void;
}

export function checkedText(text: string): string {
  if (typeof text === 'string') return text;
  throw unwritable(`a string is needed, not ${typeof text}`);
}

/** Adds fields to the open record of a buffer. */
export class FieldAppender implements FieldWriter {
  /** @internal */
  declare readonly line: LineWriter;
  /** @internal How many fields had been written when a value was last refused. */
  protected refusedAt = -1;
  private readonly writers = new WeakMap<object, [required: ColumnWriter, nullable: ColumnWriter]>();

  /** @internal */
  constructor(line: LineWriter) {
    this.line = line;
  }

  writeField(text: string): void;
  writeField<T>(value: T | null | undefined, converter: TabularConverter<T>): void;
  writeField(value: unknown, converter: TabularConverter<unknown> = string): void {
    const { line, writers } = this;
    this.requireOpen();
    if (!writers.has(converter)) {
      writers.set(checkedConverter(converter), [
        new ColumnWriter({ converter }, line),
        new ColumnWriter({ converter, nullable: true }, line),
      ]);
    }
    try {
      // Only a null value has to be told from the same text: a bare empty field is both to a field-level reader.
      writers.get(converter)![value === '' ? 0 : 1].write(value);
    } catch (thrown) {
      this.refusedAt = line.fields + line.column;
      throw locate(thrown, 'UNWRITABLE_VALUE', 'the value was refused', {
        record: line.records + 1,
        column: line.column + 1,
      });
    }
  }

  writeEmpty(count: number = 1): void {
    this.requireOpen();
    for (let left = count; left > 0; left--) this.line.raw('');
  }

  writeRaw(text: string): void {
    this.requireOpen();
    this.line.raw(checkedText(text));
  }

  /** @internal */
  protected requireOpen(): void {}
}
