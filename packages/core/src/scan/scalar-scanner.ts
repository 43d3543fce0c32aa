import type { Limits } from '../options/settings.js';
import { tokenAt } from '../text/utf8.js';
import { Byte, countLineBreaks, type Grammar } from './grammar.js';
import { type Fault, RowFlag, type Window } from './window.js';

const enum Step {
  RecordStart,
  FieldStart,
  Unquoted,
  Quoted,
  AfterQuote,
}

const enum Outcome {
  Continue,
  NeedsMore,
  RecordEnd,
}

/**
 * The reference scanner: one record a call, a byte at a time, for every dialect.
 *
 * A field whose quoting breaks is read again as unquoted text in every mode, and only `'lenient'` takes the result.
 * So the record at fault ends with its own line, and the rows that the quote had swallowed are read after all.
 */
export class ScalarScanner {
  /** How far it came in a record that needs more input. */
  position = 0;

  private step = Step.RecordStart;
  private recordStart = 0;
  private firstField = 0;
  private firstEscaped = 0;
  private flags = 0;
  private fault: Fault | undefined = undefined;
  private hasLineBreak = false;
  /** Where the field starts: at its opening quote, if it has one. */
  private fieldStart = 0;
  /** Where it starts when read as unquoted text, which keeps any spaces before the quote. */
  private textStart = 0;
  private closingQuote = 0;
  private isEscaped = false;
  private end = 0;
  private final = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly limits: Pick<Limits, 'recordBytes' | 'columns'>,
  ) {}

  /** Adds the record at `start` to the window, and gives the offset after it, or -1 if it goes on past `limit`. */
  scan(window: Window, start: number, limit: number, final: boolean): number {
    this.step = Step.RecordStart;
    this.position = this.recordStart = start;
    this.firstField = window.fieldCount;
    this.firstEscaped = window.escapedCount;
    this.flags = 0;
    this.fault = undefined;
    this.hasLineBreak = false;
    return this.resume(window, limit, final);
  }

  /** Goes on with a record for which `scan` gave -1, so that a long one is not scanned again for each chunk. */
  resume(window: Window, limit: number, final: boolean): number {
    const { bytes } = window;
    const bound = this.recordStart + this.limits.recordBytes + (this.grammar.terminator.length || 1);
    this.end = Math.min(limit, bound);
    this.final = final && limit < bound;

    let outcome = Outcome.Continue;
    while (outcome === Outcome.Continue) {
      if (window.fieldCount - this.firstField >= this.limits.columns)
        return this.refuse(window, 'columns', this.recordStart);
      if (this.step === Step.Unquoted) outcome = this.unquoted(window, bytes);
      else if (this.step === Step.Quoted) outcome = this.quoted(window, bytes);
      else if (this.step === Step.AfterQuote) outcome = this.afterQuote(window, bytes);
      else outcome = this.beginField(window, bytes);
    }
    if (outcome === Outcome.RecordEnd) return this.finish(window);
    if (limit < bound) return -1;
    return this.step === Step.Quoted
      ? this.refuse(window, 'openAtLimit', this.fieldStart)
      : this.refuse(window, 'recordBytes', this.recordStart);
  }

  /** Takes the fields of an unfinished record out of the window. */
  abandon(window: Window): void {
    window.fieldCount = this.firstField;
    window.escapedCount = this.firstEscaped;
  }

  private beginField(window: Window, bytes: Uint8Array): Outcome {
    const { grammar, end, final } = this;
    let at = this.position;
    if (this.step === Step.RecordStart) {
      const comment = tokenAt(grammar.comment, bytes, at, end, final);
      if (comment < 0) return Outcome.NeedsMore;
      this.step = Step.FieldStart;
      this.textStart = at;
      this.isEscaped = false;
      if (comment) {
        this.flags = RowFlag.Annotation;
        this.position = this.textStart += grammar.comment.length;
        this.step = Step.Unquoted;
        return Outcome.Continue;
      }
    }
    if (grammar.merges) {
      let found: number;
      while ((found = tokenAt(grammar.delimiter, bytes, at, end, final)) > 0) at += grammar.delimiter.length;
      this.position = this.textStart = at;
      if (found < 0) return Outcome.NeedsMore;
      const outcome = this.column(window) ? this.separator(bytes, at) : undefined;
      if (outcome !== undefined) return outcome;
    }
    const afterDelimiter = grammar.spaceAfterDelimiter && this.textStart > this.recordStart;
    if (grammar.padded || afterDelimiter) while (at < end && bytes[at] === Byte.Space) at++;
    this.position = at;
    const quote = at === end && !final ? -1 : tokenAt(grammar.quote, bytes, at, end, final);
    if (quote < 0) return Outcome.NeedsMore;
    if (afterDelimiter && at > this.textStart) this.textStart++;
    this.fieldStart = at;
    if (quote) this.position += grammar.quote.length;
    this.step = quote ? Step.Quoted : Step.Unquoted;
    return Outcome.Continue;
  }

  private unquoted(window: Window, bytes: Uint8Array): Outcome {
    const { grammar, end, final } = this;
    for (let at = this.position; ; at++) {
      while (at < end && !grammar.special[bytes[at]]) at++;
      const outcome = this.separator(bytes, at);
      if (outcome === Outcome.NeedsMore) return outcome;
      if (outcome !== undefined) return this.endField(window, this.textStart, at, outcome);

      if (bytes[at] === Byte.LF || bytes[at] === Byte.CR) this.hasLineBreak = true;
      if (this.flags & RowFlag.Annotation) continue;
      if (bytes[at] === grammar.escape) {
        if (at + 1 === end && !final) return Outcome.NeedsMore;
        at += this.skipEscaped(bytes, at);
        continue;
      }
      const quote = tokenAt(grammar.quote, bytes, at, end, final);
      if (quote < 0) return Outcome.NeedsMore;
      if (quote) this.flags |= RowFlag.NonstandardQuote;
      if (quote && grammar.quotes === 'strict')
        this.fault ??= { kind: 'strayQuote', at, column: this.column(window) };
    }
  }

  private quoted(window: Window, bytes: Uint8Array): Outcome {
    const { quote, special, escape } = this.grammar;
    const { end, final } = this;
    for (let at = this.position; ; at++) {
      while (at < end && !special[bytes[at]]) at++;
      this.position = at;
      if (at === end) return final ? this.readAgain(window, 'unclosedQuote') : Outcome.NeedsMore;

      if (bytes[at] === Byte.LF || bytes[at] === Byte.CR) this.hasLineBreak = true;
      if (bytes[at] === escape) {
        if (at + 1 === end && !final) return Outcome.NeedsMore;
        at += this.skipEscaped(bytes, at);
        continue;
      }
      const first = tokenAt(quote, bytes, at, end, final);
      if (!first) continue;
      const second = first < 0 ? first : tokenAt(quote, bytes, at + quote.length, end, final);
      if (second < 0) return Outcome.NeedsMore;
      if (!second) {
        this.closingQuote = at;
        this.position = at + quote.length;
        this.step = Step.AfterQuote;
        return Outcome.Continue;
      }
      this.isEscaped = true;
      at += quote.length * 2 - 1;
    }
  }

  private afterQuote(window: Window, bytes: Uint8Array): Outcome {
    let at = this.position;
    if (this.grammar.padded) while (at < this.end && bytes[at] === Byte.Space) at++;
    const outcome = this.separator(bytes, at);
    if (outcome === undefined) return this.readAgain(window, 'brokenQuote');
    if (outcome === Outcome.NeedsMore) return outcome;
    return this.endField(window, this.fieldStart + this.grammar.quote.length, this.closingQuote, outcome);
  }

  /** Moves to `at`, and past the delimiter or line end that stands there. Gives `undefined` where none does. */
  private separator(bytes: Uint8Array, at: number): Outcome | undefined {
    const { delimiter, terminator } = this.grammar;
    const { end, final } = this;
    this.position = at;
    if (at === end) return final ? Outcome.RecordEnd : Outcome.NeedsMore;

    if (terminator.length) {
      const ends = tokenAt(terminator, bytes, at, end, final);
      if (ends < 0) return Outcome.NeedsMore;
      if (ends) this.position += terminator.length;
      if (ends) return Outcome.RecordEnd;
    } else if (bytes[at] === Byte.LF || bytes[at] === Byte.CR) {
      // A CR ends the record at once, even where its LF has not arrived. The engine drops that later.
      this.position += bytes[at] === Byte.CR && at + 1 < bytes.length && bytes[at + 1] === Byte.LF ? 2 : 1;
      return Outcome.RecordEnd;
    }
    const divides = this.flags & RowFlag.Annotation ? 0 : tokenAt(delimiter, bytes, at, end, final);
    if (divides <= 0) return divides ? Outcome.NeedsMore : undefined;
    this.position += delimiter.length;
    return Outcome.Continue;
  }

  /** Gives how many bytes the escape character at `at` turns into plain text. */
  private skipEscaped(bytes: Uint8Array, at: number): number {
    this.isEscaped = true;
    if (at + 1 === this.end || !this.grammar.special[bytes[at + 1]]) return 0;
    if (bytes[at + 1] === Byte.LF || bytes[at + 1] === Byte.CR) this.hasLineBreak = true;
    return 1;
  }

  private readAgain(window: Window, kind: Fault['kind']): Outcome {
    if (this.grammar.quotes !== 'lenient') {
      this.fault ??= { kind, at: this.fieldStart, column: this.column(window), after: this.position };
    }
    this.position = this.fieldStart;
    this.isEscaped = false;
    this.step = Step.Unquoted;
    return Outcome.Continue;
  }

  private endField(window: Window, start: number, end: number, outcome: Outcome): Outcome {
    window.addField(start, end, this.isEscaped);
    this.isEscaped = false;
    this.textStart = this.position;
    this.step = Step.FieldStart;
    return outcome;
  }

  private column(window: Window): number {
    return window.fieldCount - this.firstField;
  }

  /** Ends a record that is past a limit. Reading stops there, so it keeps no fields and no text. */
  private refuse(window: Window, kind: Fault['kind'], at: number): number {
    this.fault = { kind, at, column: this.column(window) };
    this.flags = 0;
    this.abandon(window);
    this.position = this.recordStart;
    return this.finish(window);
  }

  /** A line of `\.`, which ends the data in a dump. */
  private isEndMarker(window: Window): boolean {
    const { bytes, bounds } = window;
    const at = this.recordStart;
    const isPair = this.column(window) === 1 && bounds[this.firstField * 2 + 1] === at + 2;
    return isPair && bytes[at] === Byte.Backslash && bytes[at + 1] === Byte.Point;
  }

  private finish(window: Window): number {
    const { recordStart, position, fault } = this;
    const { terminator } = this.grammar;
    if (this.grammar.isCopyText && this.isEndMarker(window)) this.flags = RowFlag.Annotation;
    const mayBeBlank =
      this.column(window) === 1 &&
      (window.bytes[recordStart] <= Byte.Space || position === recordStart + terminator.length);
    window.setNextRow(this.firstField, recordStart, this.flags | (mayBeBlank ? RowFlag.MayBeBlank : 0));
    if (fault) window.addFault(window.rowCount, fault);
    window.rowCount++;
    const breakless = terminator.length && !countLineBreaks(terminator, 0, terminator.length) ? 1 : 0;
    window.lineCount +=
      this.hasLineBreak || terminator.length
        ? countLineBreaks(window.bytes, recordStart, position) + breakless
        : 1;
    return position;
  }
}
