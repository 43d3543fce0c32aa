import { TabularError } from '../errors/tabular-error.js';
import { asChunk } from '../input/feed.js';
import type { TabularChunk } from '../input/source.js';
import type { ReadOptions } from '../options/options.js';
import { invalidOption } from '../options/settings.js';
import type { RowStream } from '../read/row-stream.js';
import { RowFlag } from '../scan/window.js';
import { isSound, openRows } from './field-rows.js';

/** Takes what a `TabularPushParser` finds. The bytes are UTF-8, are valid only during the call, and must not be changed. */
export interface FieldVisitor {
  /** A field's content, without quotes and escapes, is `bytes` from `start` up to `end`. */
  field(bytes: Uint8Array, start: number, end: number): void;
  /** The record that starts on `line` has had its last field. */
  endRecord?(line: number): void;
  /** The text of an annotation line, after its prefix. */
  annotation?(bytes: Uint8Array, start: number, end: number): void;
  /** The next field, in `column` from 1, is not quoted but holds a quote, which is taken as text. */
  nonstandardQuote?(line: number, column: number): void;
}

/**
 * The reading engine, driven by the caller: feed it chunks, and it calls a visitor, with no allocation for a field.
 *
 * @example
 * ```ts
 * let fields = 0;
 * const parser = new TabularPushParser({ field: () => fields++ });
 * parser.push('a,b\n1,');
 * parser.push('2\n');
 * parser.end();
 * ```
 */
export class TabularPushParser {
  private readonly stream: RowStream;
  private records = 0;
  private state: 'open' | 'visiting' | 'closed' = 'open';

  constructor(
    private readonly visitor: FieldVisitor,
    options?: Omit<ReadOptions, 'skip' | 'take' | 'onProgress' | 'rejects' | 'decompress'>,
  ) {
    if (typeof visitor?.field !== 'function') throw invalidOption('the visitor needs a field method');
    this.stream = openRows(options);
    const misplaced = (['skip', 'take', 'onProgress', 'rejects', 'decompress'] as const).find(
      (name) => this.stream.settings[name] !== undefined,
    );
    if (misplaced) throw invalidOption(`option ${misplaced} does not apply to a push parser`);
  }

  /** Visits every record that the chunk completes. The caller may reuse the chunk afterwards. */
  push(chunk: TabularChunk): void {
    const bytes = asChunk(chunk);
    if (bytes === undefined)
      throw new TabularError('INVALID_SOURCE', 'a chunk must be a string or a Uint8Array');
    this.run(() => this.stream.input.push(bytes));
  }

  /** Visits what is left. Ending twice is harmless. */
  end(): void {
    if (this.state !== 'closed') this.run(() => this.stream.input.end());
  }

  private run(supply: () => void): void {
    const { stream } = this;
    if (this.state !== 'open') {
      throw new TabularError(
        'INVALID_STATE',
        this.state === 'closed' ? 'the parser has ended' : 'a visitor cannot feed its own parser',
      );
    }
    let paused = false;
    this.state = 'visiting';
    try {
      stream.settings.signal?.throwIfAborted();
      supply();
      while (stream.advance()) for (let row = 0; row < stream.window.rowCount; row++) this.visit(row);
      if (stream.input.failure) throw stream.input.failure.error;
      paused = !stream.done;
    } finally {
      this.state = paused ? 'open' : 'closed';
      if (!paused) stream.release();
    }
  }

  private visit(row: number): void {
    const { visitor, stream } = this;
    const { window } = stream;
    window.decode();
    const { cooked } = window;
    const flags = window.flags(row);
    const first = window.firstField(row);
    if (flags & RowFlag.Annotation && !(flags & RowFlag.Fault)) {
      return visitor.annotation?.(cooked, window.bounds[first * 2], window.bounds[first * 2 + 1]);
    }
    if ((flags && stream.isSkippedBlank(row)) || stream.isLeftOut(row)) return;
    this.records++;
    if (flags && !isSound(stream, row, stream.recordsBefore + this.records)) return;

    for (let field = first, end = window.firstField(row + 1); field < end; field++) {
      if (
        flags & RowFlag.NonstandardQuote &&
        !window.isQuoted(field) &&
        window.fieldText(field).includes(stream.dialect!.quote!)
      ) {
        visitor.nonstandardQuote?.(stream.lineAt(row, window.rawStart(field)), field - first + 1);
      }
      visitor.field(cooked, window.bounds[field * 2], window.bounds[field * 2 + 1]);
    }
    visitor.endRecord?.(window.line(row));
  }
}
