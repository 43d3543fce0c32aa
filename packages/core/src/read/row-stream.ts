import type { FormatOptions } from '@tabulon/decorators';
import { LineCursor, type Pausable } from '../plan/line-cursor.js';
import { Conventions } from '../plan/conventions.js';
import { LookAhead } from '../plan/look-ahead.js';
import { fieldsOf } from '../plan/sample.js';
import { planLayout } from '../plan/plan-layout.js';
import { type Expectation, type FileLayout, openPlan, resumePlan } from '../plan/plan.js';
import { describePosition, TabularError, type TabularErrorDetails } from '../errors/tabular-error.js';
import { textInFormula } from '../model/cell-rules.js';
import { InputBuffer } from '../input/input-buffer.js';
import { changedSource } from '../input/ranges.js';
import { hashBytes } from '../text/hash.js';
import { looseText } from '../text/utf8.js';
import type { TabularWarning } from '../options/options.js';
import { invalidOption, type Settings } from '../options/settings.js';
import { Engine } from '../scan/engine.js';
import { countLineBreaks, grammarOf } from '../scan/grammar.js';
import { type Kernel, sharedKernel } from '../scan/kernel.js';
import { RowFlag, Window } from '../scan/window.js';
import { describeFault } from './faults.js';
import { type Place, type ResumedPart, resumeLayout, type Resumption } from './resumption.js';
import type { RowSource } from './row-values.js';
import { markSwallowedRows, swallowsRows } from './suspect-rows.js';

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

const ANCHOR_BYTES = 256;

/** Stands in until the layout is known. */
const UNKNOWN = /* @__PURE__ */ grammarOf({}, { delimiter: ',' });

/** Windows of records from any input, under its plan, and the position of everything in them. */
export class RowStream implements RowSource {
  readonly input: InputBuffer;
  readonly window = new Window(UNKNOWN);
  readonly kernel: Kernel | undefined;
  readonly warnings: TabularWarning[] = [];
  readonly lookAhead: LookAhead;
  /** Set once there is a window. */
  conventions!: Conventions;
  engine: Engine | undefined;
  /** What messages call the source. */
  name: string | undefined;
  /** Every record has been passed on. */
  done = false;
  /** What the part that it reads has brought. */
  readonly resumed: Resumption | undefined;
  /** How many records of the source come before that part. */
  readonly recordsBefore: number;

  private readonly planning: Pausable<FileLayout>;
  private knownEncoding: string;
  sawNonstandardQuote = false;
  // A row may have thousands of bad cells, so its text is decoded, and its lines are counted, once for them all.
  private located = { offset: -1, raw: '', hasLineBreak: false, at: 0, line: 0 };

  constructor(
    readonly settings: Settings,
    expectation: Expectation,
    /** Whether a part's conventions are those of this reader's columns. */
    private readonly sharesColumns: boolean = false,
  ) {
    const part = settings.part as ResumedPart | undefined;
    this.resumed = part?.resume;
    this.recordsBefore = (part?.record ?? 1) - 1;
    this.name = settings.name;
    this.kernel = settings.scanner === 'scalar' ? undefined : sharedKernel();
    if (settings.scanner === 'simd' && !this.kernel) {
      throw invalidOption("option scanner is 'simd', but WebAssembly with SIMD cannot run here");
    }
    this.input = new InputBuffer(settings);
    this.knownEncoding = this.input.decoder.encoding;
    this.lookAhead = new LookAhead(this.input, this.window, settings);
    const name = (): string | undefined => this.name;
    this.planning = this.resumed
      ? resumeLayout(this.input, this.resumed, name)
      : planLayout(new LineCursor(this.input, settings, name), settings, expectation, (warning) =>
          this.warn(warning),
        );
  }

  get scanner(): 'simd' | 'scalar' | undefined {
    return this.engine && (this.engine.simd ? 'simd' : 'scalar');
  }

  get dialect(): ReaderDialect | undefined {
    const { quote = '"', escape, lineTerminator, comment, spaceAfterDelimiter = false } = this.settings;
    const encoding = this.input.decoder.encoding;
    return (
      this.engine && {
        quote,
        escape,
        lineTerminator,
        comment,
        spaceAfterDelimiter,
        encoding,
        ...(this.settings.mergeDelimiters && { mergeDelimiters: true }),
        ...this.conventions.plan.layout.dialect,
      }
    );
  }

  /** Moves to the next window. Gives `false` when that takes more input, or when `done`. */
  advance(): boolean {
    if (!this.engine) {
      const { done, value: layout } = this.planning.next();
      if (!done) return false;
      this.engine = this.start(layout);
    }
    const { engine } = this;
    const advanced = engine.advance();
    if (advanced) markSwallowedRows(this.window);
    this.done = !advanced && (this.input.ended || engine.room <= 0);
    // A part's last row ends just where the next part starts.
    if (engine.stop !== undefined && (this.done ? engine.room : engine.room < this.window.size))
      throw changedSource(this.name);
    const { encoding } = this.input.decoder;
    if (encoding !== this.knownEncoding) {
      this.knownEncoding = encoding;
      if (encoding !== (this.settings.part as ResumedPart | undefined)?.landing?.encoding)
        this.warn({ code: 'DETECTED_ENCODING', message: `the encoding is ${encoding}` });
    }
    return advanced;
  }

  /** The place before `row`, with an anchor in the bytes from `from` to `to` of the window. */
  placeOf(row: number, from?: number, to?: number): Place {
    const { window, input } = this;
    const { rowCount } = window;
    const near = Math.min(row, rowCount - 1);
    from ??= rowCount && window.rowStart(near);
    to ??= rowCount && Math.min(window.rowEnd(near), from + ANCHOR_BYTES);
    return {
      offset: input.offset + (rowCount && window.rowStart(row)),
      line: rowCount ? window.line(row) : window.firstLine,
      afterCr: row >= rowCount && this.engine!.afterCr,
      anchor: [input.offset + from, to - from, hashBytes(window.bytes.subarray(from, to))],
    };
  }

  private start(layout: FileLayout): Engine {
    const { resumed, settings, window } = this;
    const plan = resumed && this.sharesColumns ? resumePlan(layout, resumed.conventions) : openPlan(layout);
    if (!this.sharesColumns) plan.conventions.isBlind = this.recordsBefore > 0;
    this.conventions = new Conventions(plan, settings);
    window.grammar = grammarOf(settings, layout.dialect);
    window.firstLine = layout.firstLine;
    const engine = new Engine(this.input, window, settings.limits, this.kernel);
    engine.afterCr = !!resumed?.place.afterCr;
    engine.stop = resumed?.stop;
    for (const warning of resumed?.warnings ?? []) this.warn(warning);
    return engine;
  }

  release(): void {
    this.kernel?.release(this.window);
    this.input.release();
  }

  warn(warning: TabularWarning): void {
    if (this.warnings.length < this.settings.limits.storedErrors) this.warnings.push(warning);
    this.settings.onWarning?.(warning);
  }

  /** Warns of a cell that was read. */
  warnAt(
    code: TabularWarning['code'],
    reason: string,
    row: number,
    column: number,
    field: string | undefined,
  ): void {
    const line = this.window.line(row);
    this.warn({ code, line, message: describePosition({ line, column: column + 1, field }) + reason });
  }

  /** Whether a record is a blank line that the options pass over. */
  isSkippedBlank(row: number): boolean {
    return (
      this.window.flags(row) === RowFlag.MayBeBlank &&
      this.settings.skipEmptyLines !== false &&
      this.window.isBare(row)
    );
  }

  /** Whether `skipRow` leaves a record out. One past a limit has no cells to show. */
  isLeftOut(row: number): boolean {
    const { window, settings } = this;
    if (!settings.skipRow || !window.width(row) || window.flags(row) & RowFlag.Annotation) return false;
    window.decode();
    const answer = settings.skipRow(fieldsOf(window, row));
    if (answer instanceof Promise) throw invalidOption('option skipRow must not be async');
    return !!answer;
  }

  /** The error of a record that the scanner refused. For any other, it warns of quotes that may not be meant as such. */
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
    if (
      window.flags(row) & RowFlag.NonstandardQuote &&
      !this.sawNonstandardQuote &&
      !this.quotesOnlyFormulas(row)
    ) {
      this.sawNonstandardQuote = true;
      const line = window.line(row);
      this.warn({
        code: 'NONSTANDARD_QUOTE',
        line,
        message: `line ${line} is the first with a quote that was read as text`,
      });
    }
    if (window.flags(row) & RowFlag.Suspect && swallowsRows(window, row)) {
      const line = window.line(row);
      const message = `a quote on line ${line} closes on line ${line + countLineBreaks(window.bytes, window.rowStart(row), window.rowEnd(row))}, and may have taken whole rows into its cell; if quotes are plain text here, set quote: null`;
      this.warn({ code: 'SUSPECT_ROW', line, message });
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
      const raw = looseText(window.bytes, start, window.rowEnd(row));
      // A record past a limit has no text, but its fault has a place.
      this.located = {
        offset,
        raw,
        hasLineBreak: !raw || /[\r\n]/.test(raw),
        at: start,
        line: window.line(row),
      };
    }
    return this.located;
  }

  /** Under `escapeFormulas`, the quotes of `="00501"` are not read as text. */
  private quotesOnlyFormulas(row: number): boolean {
    const { window, settings } = this;
    const isExpected = (text: string, column: number): boolean =>
      !text.includes(settings.quote ?? '"') ||
      window.isQuoted(window.firstField(row) + column) ||
      textInFormula(text) !== undefined;
    if (!settings.escapeFormulas) return false;
    window.decode();
    return fieldsOf(window, row).every(isExpected);
  }

  /** The physical line of the byte `at` of a record. */
  lineAt(row: number, at: number): number {
    const { bytes } = this.window;
    const memo = this.memoOf(row);
    if (!memo.hasLineBreak) return memo.line;
    memo.line += at >= memo.at ? countLineBreaks(bytes, memo.at, at) : -countLineBreaks(bytes, at, memo.at);
    memo.at = at;
    return memo.line;
  }
}
