import type { FormatOptions } from '@tabulon/decorators';
import { LineCursor, type Pausable } from '../plan/line-cursor.js';
import { type Expectation, readPrologue } from '../plan/prologue.js';
import { TabularError, type TabularErrorDetails } from '../errors/tabular-error.js';
import { InputBuffer } from '../input/input-buffer.js';
import { looseText } from '../text/utf8.js';
import type { TabularWarning } from '../options/options.js';
import { invalidOption, type Settings } from '../options/settings.js';
import { Engine } from '../scan/engine.js';
import { countLineBreaks, type Detected, grammarOf } from '../scan/grammar.js';
import { type Kernel, sharedKernel } from '../scan/kernel.js';
import { RowFlag, Window } from '../scan/window.js';
import { describeFault } from './faults.js';

/** How a reader is reading its input: the options it was given, with what it detected. */
export interface ReaderDialect extends FormatOptions {
  /** The text between two fields. */
  readonly delimiter: string;
  /** The character around a quoted field, or `null` where quoting is off. */
  readonly quote: string | null;
  /** The encoding of the input. */
  readonly encoding: string;
  /** Whether a space after each delimiter is passed over. */
  readonly spaceAfterDelimiter: boolean;
}

/** Stands in until the prologue has been read. */
const UNKNOWN = /* @__PURE__ */ grammarOf({}, { delimiter: ',' });

/** Windows of records from any input, past its prologue, and the position of everything in them. */
export class RowStream {
  readonly input: InputBuffer;
  readonly window = new Window(UNKNOWN);
  readonly kernel: Kernel | undefined;
  readonly warnings: TabularWarning[] = [];
  /** What messages call the source. */
  name: string | undefined;
  /** Every record has been passed on. */
  done = false;

  private readonly prologue: Pausable<Detected>;
  private readonly lines: LineCursor;
  private detected: Detected | undefined;
  private engine: Engine | undefined;
  private knownEncoding: string;
  private sawNonstandardQuote = false;
  // A row may have thousands of bad cells, so its text is decoded, and its lines are counted, once for them all.
  private located = { offset: -1, raw: '', at: 0, line: 0 };

  constructor(
    readonly settings: Settings,
    expectation: Expectation,
  ) {
    this.name = settings.name;
    this.kernel = settings.scanner === 'scalar' ? undefined : sharedKernel();
    if (settings.scanner === 'simd' && !this.kernel) {
      throw invalidOption("option scanner is 'simd', but WebAssembly with SIMD cannot run here");
    }
    this.input = new InputBuffer(settings);
    this.knownEncoding = this.input.decoder.encoding;
    this.lines = new LineCursor(this.input, settings, () => this.name);
    this.prologue = readPrologue(this.lines, settings, expectation, (warning) => this.warn(warning));
  }

  get scanner(): 'simd' | 'scalar' | undefined {
    return this.engine && (this.engine.simd ? 'simd' : 'scalar');
  }

  get dialect(): ReaderDialect | undefined {
    const { quote = '"', escape, lineTerminator, comment, spaceAfterDelimiter = false } = this.settings;
    const encoding = this.input.decoder.encoding;
    return (
      this.detected && {
        quote,
        escape,
        lineTerminator,
        comment,
        spaceAfterDelimiter,
        encoding,
        ...this.detected,
      }
    );
  }

  /** Moves to the next window. Gives `false` when that takes more input, or when `done`. */
  advance(): boolean {
    if (!this.engine) {
      const step = this.prologue.next();
      if (!step.done) return false;
      this.detected = step.value;
      this.window.grammar = grammarOf(this.settings, step.value);
      this.window.firstLine = this.lines.firstLine;
      this.engine = new Engine(this.input, this.window, this.settings.limits, this.kernel);
    }
    const advanced = this.engine.advance();
    this.done = !advanced && this.input.ended;
    const { encoding } = this.input.decoder;
    if (encoding !== this.knownEncoding) {
      this.knownEncoding = encoding;
      this.warn({ code: 'DETECTED_ENCODING', message: `the encoding is ${encoding}` });
    }
    return advanced;
  }

  release(): void {
    this.kernel?.release(this.window);
    this.input.release();
  }

  warn(warning: TabularWarning): void {
    if (this.warnings.length < this.settings.limits.storedErrors) this.warnings.push(warning);
    this.settings.onWarning?.(warning);
  }

  /** Whether a record is a blank line that the options pass over. */
  isSkippedBlank(row: number): boolean {
    return (
      this.window.flags(row) === RowFlag.MayBeBlank &&
      this.settings.skipEmptyLines !== false &&
      this.window.isBare(row)
    );
  }

  /** The error of a record that the scanner refused. For any other, it notes the first quote taken as text. */
  faultOf(
    row: number,
    record?: number,
    nameOf?: (column: number) => string | undefined,
  ): TabularError | undefined {
    const { window } = this;
    const fault = window.faults?.get(row);
    if (fault) {
      const [code, reason] = describeFault(fault, row, this);
      const column = fault.kind === 'recordBytes' || fault.kind === 'columns' ? undefined : fault.column;
      const details = {
        ...this.locate(row, record, fault.at),
        column: column === undefined ? column : column + 1,
      };
      return new TabularError(code, reason, {
        ...details,
        field: column === undefined ? column : nameOf?.(column),
      });
    }
    if (window.flags(row) & RowFlag.NonstandardQuote && !this.sawNonstandardQuote) {
      this.sawNonstandardQuote = true;
      const line = window.line(row);
      this.warn({
        code: 'NONSTANDARD_QUOTE',
        line,
        message: `line ${line} is the first with a quote that was read as text`,
      });
    }
    return undefined;
  }

  /** The position of a record, or of the byte `at` in it. */
  locate(
    row: number,
    record: number | undefined,
    at: number = this.window.rowStart(row),
  ): TabularErrorDetails {
    const { input } = this;
    const { decoder } = input;
    const isExact = input.isText || decoder.encoding === 'utf-8' || input.offset + at < decoder.plainBytes;
    return {
      source: this.name,
      line: this.lineAt(row, at),
      record,
      byteOffset: isExact ? decoder.markLength + input.offset + at : undefined,
      raw: this.memoOf(row).raw || undefined,
    };
  }

  /** The position of a cell, or of its record where the row is too short to have it. */
  locateCell(
    row: number,
    record: number | undefined,
    column: number,
    field: string | undefined,
  ): TabularErrorDetails {
    const { window } = this;
    if (column >= window.width(row)) return { ...this.locate(row, record), column: column + 1, field };
    const cell = window.firstField(row) + column;
    return {
      ...this.locate(row, record, window.rawStart(cell)),
      column: column + 1,
      field,
      value: window.fieldText(cell),
    };
  }

  private memoOf(row: number): RowStream['located'] {
    const { window } = this;
    const start = window.rowStart(row);
    const offset = this.input.offset + start;
    if (this.located.offset !== offset) {
      this.located = {
        offset,
        raw: looseText(window.bytes, start, window.rowEnd(row)),
        at: start,
        line: window.line(row),
      };
    }
    return this.located;
  }

  /** The physical line of the byte `at` of a record. */
  lineAt(row: number, at: number): number {
    const memo = this.memoOf(row);
    const { bytes } = this.window;
    memo.line += at >= memo.at ? countLineBreaks(bytes, memo.at, at) : -countLineBreaks(bytes, at, memo.at);
    memo.at = at;
    return memo.line;
  }
}
