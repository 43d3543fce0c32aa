import { string } from '../converters/string.js';
import { isDialectNull } from '../model/cell-rules.js';
import { TabularError } from '../errors/tabular-error.js';
import type { RecordType } from '../model/handler.js';
import type { WriteOptions } from '../options/options.js';
import { resolveSettings } from '../options/settings.js';
import { makeUsable, type Usable } from '../output/disposal.js';
import type { TabularSink } from '../output/sink.js';
import { Channel, FLUSH_UNITS } from '../write/channel.js';
import { RecordEncoder } from '../write/record-encoder.js';
import { checkedText, FieldAppender } from './field-appender.js';
import type { FieldCursor, FieldReader } from './field-cursor.js';

/** It works with `using` and `await using`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface TabularWriter extends Usable {}

/**
 * Writes to any sink field by field. Only finished records reach the sink. A file takes them as the buffer fills; for
 * a stream, await `flush()` whenever `needsFlush` is set.
 *
 * @example
 * ```ts
 * using writer = new TabularWriter(file('cities.csv'));
 * writer.writeField('Oslo');
 * writer.writeField(59.9, converters.float64);
 * writer.finishRecord();
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class TabularWriter extends FieldAppender {
  private readonly channel: Channel;
  private readonly encoders = new Map<RecordType<unknown>, RecordEncoder<unknown>>();

  constructor(sink: TabularSink, options?: WriteOptions) {
    const channel = new Channel(sink, options, () => [resolveSettings(options), undefined]);
    super(channel.line);
    this.channel = channel;
    makeUsable(this);
  }

  /** Ends the open record. With no fields, that is an empty line. A record that is refused is dropped. */
  finishRecord(): void {
    this.writeWhole(() => this.line.endRecord(), true);
  }

  /** Writes each line of a text as an annotation, between records. It takes the `comment` option. */
  writeAnnotation(text: string): void {
    this.writeWhole(() => this.line.annotation(checkedText(text)));
  }

  /** Writes a record of names, or those of a type. When appending, it checks them against the file's instead. */
  writeHeader(names: readonly string[] | RecordType<unknown>): void {
    this.writeWhole(() => {
      if (Array.isArray(names)) this.line.header(names.map(checkedText));
      else this.encoderOf(names as RecordType<unknown>).begin(undefined, true);
    });
  }

  /** Writes a whole record: some texts, or a value of a type. */
  writeRecord(fields: readonly string[]): void;
  /** Writes a value of a type as a whole record. */
  writeRecord<T>(type: RecordType<T>, record: T): void;
  writeRecord(first: readonly string[] | RecordType<unknown>, record?: unknown): void {
    this.writeWhole(() => {
      if (!Array.isArray(first)) return this.encoderOf(first as RecordType<unknown>).write(record);
      for (const text of first) this.writeField(text);
      this.line.endRecord();
    });
  }

  /**
   * Adds the fields of a reader's current record to the open one: all, or those in `columns`, which count from 1.
   * The reader does not move. An annotation is copied as one, and needs no `finishRecord`.
   */
  copyFields(reader: FieldReader, columns?: readonly number[]): void {
    const { fieldKind, fieldCount } = reader;
    const { stream, row } = reader as FieldCursor;
    const first = stream.window.firstField(row);
    stream.window.decode();
    this.requireOpen();
    if (fieldKind === 'annotation') return this.writeAnnotation(stream.window.fieldText(first));
    const missing = columns?.find(
      (column) => !(Number.isInteger(column) && column >= 1 && column <= fieldCount),
    );
    if (missing !== undefined) {
      throw new TabularError(
        'SHORT_ROW',
        `the row has no column ${missing}: its columns are 1 to ${fieldCount}`,
        stream.locate(row, undefined),
      );
    }
    for (const column of columns ?? Array.from({ length: fieldCount }, (_, index) => index + 1)) {
      const text = stream.window.fieldText(first + column - 1);
      const isBare =
        !stream.window.isQuoted(first + column - 1) && !stream.window.wasEscaped(first + column - 1);
      if (isBare && isDialectNull(text, stream.settings)) {
        this.writeField(null, string);
        continue;
      }
      // `""` and a bare empty cell may mean different things.
      if (!text && stream.window.isQuoted(first + column - 1) && this.line.quoting.quote)
        this.line.cell('', 'it was quoted');
      else this.writeField(text);
    }
  }

  /** Whether output is piling up: the sink has fallen behind, or `autoFlush` is off and the buffer is full. */
  get needsFlush(): boolean {
    return this.channel.outlet.isBehind || this.line.holds(FLUSH_UNITS);
  }

  /** The bytes written, including those that are still buffered. */
  get bytesWritten(): number {
    return this.channel.bytes;
  }

  /** The finished records, with any header and annotations. */
  get recordsWritten(): number {
    return this.line.records;
  }

  /** The fields written, with those of the open record. */
  get fieldsWritten(): number {
    return this.line.fields + this.line.column;
  }

  /** Settles when the sink has taken every finished record. */
  flush(): Promise<void> {
    return this.channel.flush();
  }

  /** The same for a file. */
  flushSync(): void {
    this.channel.flushSync();
  }

  /** Finishes the open record, unless its last value was refused; flushes; and closes the sink. Closing twice is harmless. */
  close(): Promise<void> {
    return this.channel.close(() => this.finishLast());
  }

  /** The same for a file. */
  closeSync(): void {
    this.channel.closeSync(() => this.finishLast());
  }

  /** Drops what is buffered and gives the sink up. A file's target stays as it was. */
  abort(reason?: unknown): Promise<void> {
    return this.channel.abort(reason);
  }

  /** @internal */
  protected override requireOpen(): void {
    this.channel.requireOpen();
  }

  private finishLast(): void {
    // `using` closes also when a refused value ends its block, and half a record must not be left.
    if (this.refusedAt === this.fieldsWritten) this.line.dropRecord();
    if (this.line.column) this.line.endRecord();
  }

  private writeWhole(write: () => void, mayBeOpen: boolean = false): void {
    this.requireOpen();
    if (this.line.column && !mayBeOpen)
      throw new TabularError('INVALID_STATE', 'a record is open: call finishRecord() first');
    try {
      write();
    } catch (error) {
      this.line.dropRecord();
      this.refusedAt = -1;
      throw error;
    }
    if (this.channel.isFull) this.channel.pass(true);
  }

  private encoderOf(type: RecordType<unknown>): RecordEncoder<unknown> {
    if (!this.encoders.has(type)) this.encoders.set(type, new RecordEncoder(type, this.line, false));
    return this.encoders.get(type)!;
  }
}
