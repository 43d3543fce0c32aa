import { excerpt } from '../errors/excerpt.js';
import { isWellFormed } from '../text/strings.js';
import { type ColumnSpec, escapeFormula } from '../model/cell-rules.js';
import type { Layout } from '../model/layout.js';
import { invalidOption, type Settings } from '../options/settings.js';
import { BatchBuffer } from './batch-buffer.js';
import { writeKernel } from './kernel.js';
import { Quoting, unwritable } from './quoting.js';
import type { SingleByteEncoder } from './single-byte.js';

/** What rows must follow that are added to a file or a table. */
export interface ExistingTable {
  /** Asked about the header. Where the table has it already, gives how many empty cells follow the names there. */
  readonly admitHeader?: (names: readonly string[]) => number | undefined;
  /** How many empty cells its rows have past the last column. */
  readonly trailing?: number;
  /** Spells a number with a fraction for the column at `position`. Absent where a point always reads back. */
  readonly spell:
    ((position: number, spec: ColumnSpec, plain: string, mayPad: boolean) => string) | undefined;
}

/** More lines than this around a table are a mistake. */
const MAX_SKIPPED_LINES = 1e6;

/**
 * Fields and records in one dialect, into a buffer. It does no I/O.
 * Every field is followed by a separator, and ending the record takes the last one back.
 */
export class LineWriter extends BatchBuffer {
  readonly quoting: Quoting;
  /** The fields of the open record. The fast paths do not count theirs, but give the sum to `endRecord`. */
  column = 0;
  /** Finished records, with any header and annotations, and their fields. */
  records = 0;
  fields = 0;
  /** Whether the fast paths must stand aside, as a reader could yet mistake the dialect. */
  isCareful = true;

  /** Whether a reader will find the delimiter by the names of a model. */
  private readonly isNamed: boolean;
  /** The delimiters that end each record. */
  private tail: string;
  private firstWidth = 0;
  private lastWasBlank = false;
  /** The last field is a null that `""` would turn into text. */
  private lastIsNull = false;

  /** `model` has the columns of the records to come, where they are described. `legacy` limits the characters. */
  constructor(
    readonly settings: Settings,
    model: Layout | undefined,
    readonly existing?: ExistingTable,
    readonly legacy?: SingleByteEncoder,
  ) {
    const quoting = new Quoting(settings);
    super(settings.scanner === 'scalar' ? undefined : writeKernel(), {
      delimiter: quoting.delimiter.charCodeAt(0),
      // Without quotes, the kernel gets no text that holds the delimiter.
      quote: (quoting.quote ?? quoting.delimiter).charCodeAt(0),
      quotesFormulas: !!quoting.quote && !!settings.escapeFormulas,
    });
    const { skipLines = 0, skipFooter = 0 } = settings;
    this.quoting = quoting;
    this.isNamed = !!model && (settings.header ?? true) === true;
    this.tail = this.quoting.delimiter.repeat(existing?.trailing ?? 0);
    // A reader with the same options passes over this many lines, whatever they hold.
    if (skipLines + skipFooter > MAX_SKIPPED_LINES)
      throw invalidOption('option skipLines or skipFooter is too large to write');
    legacy?.check(quoting.separator + quoting.terminator + (quoting.quote ?? ''));
    if (skipLines) this.put(this.quoting.terminator.repeat(skipLines));
    this.keepRecord();
    this.lastWasBlank = skipLines > 0;
  }

  /** Writes a text as a field. `reason` says why it needs quotes, where the caller knows. */
  cell(text: string, reason?: string): void {
    const { quoting, settings } = this;
    const isFirst = this.at === this.recordStart;
    if (this.isCareful) {
      if (
        isFirst &&
        !this.records &&
        (text[0] === '\ufeff' || (this.legacy && quoting.quote && !this.existing && text[0] > '~'))
      )
        reason ??= 'it would be read as a byte-order mark';
      if (isFirst && !this.records && /^sep=/i.test(text) && quoting.quote)
        reason ??= 'it would name the delimiter';
      if (!settings.delimiter && !this.isNamed && quoting.quote && /[;\t|]|^ /.test(text))
        reason ??= 'it would mislead detection';
    }
    this.raw(quoting.spell(text, isFirst, reason));
  }

  /** Writes a field as it is. */
  raw(text: string, isNull: boolean = false): void {
    if (!isWellFormed(text))
      throw unwritable(`${excerpt(text)} holds half of a surrogate pair, which no encoding can store`);
    this.legacy?.check(text);
    this.put(text || !this.settings.mergeDelimiters ? text : this.emptyCell(isNull));
    this.put(this.quoting.separator);
    this.column++;
    this.lastIsNull = isNull;
  }

  /** `undefined` stands for a gap. */
  header(names: readonly (string | undefined)[]): void {
    const { escapeFormulas, trim, spaceAfterDelimiter } = this.settings;
    const unnamed = this.existing?.admitHeader?.(names.map((name) => name ?? ''));
    if (unnamed !== undefined) {
      this.firstWidth ||= names.length;
      this.tail += this.quoting.delimiter.repeat(unnamed);
      return;
    }
    for (const name of names) {
      const isFragile =
        !name?.trim() ||
        (name[0] === ' ' && spaceAfterDelimiter === undefined) ||
        (trim && name.trim() !== name);
      if (name === undefined) this.raw('');
      else
        this.cell(
          escapeFormulas ? escapeFormula(name) : name,
          isFragile ? 'it is empty or padded' : undefined,
        );
    }
    this.endRecord();
  }

  /** Writes each line of a text as an annotation. */
  annotation(text: string): void {
    const { comment } = this.settings;
    const { terminator } = this.quoting;
    if (!comment) throw invalidOption('writing an annotation takes the comment option');
    if (!isWellFormed(text)) throw unwritable('the annotation holds half of a surrogate pair');
    this.legacy?.check(comment + text);
    for (const line of text.split(terminator).flatMap((part) => part.split(/\r\n?|\n/))) {
      this.put(comment + line + terminator);
      this.records++;
      this.fields++;
    }
    this.keepRecord();
    this.lastWasBlank = false;
  }

  endRecord(width: number = this.column): void {
    const { separator, terminator } = this.quoting;
    if (width !== this.firstWidth) this.noteWidth(width);
    if (width) this.at -= separator.length;
    if (width === 1) this.protectLoneField();
    if (this.tail) this.put(this.tail);
    this.lastWasBlank = this.at === this.recordStart;
    if (terminator.length === 1 && separator.length === 1 && width > 1)
      this.units[this.at++] = terminator.charCodeAt(0);
    else this.put(terminator);
    this.keepRecord();
    this.column = 0;
    this.records++;
    this.fields += width;
  }

  /** Writes the lines that a reader with the same options leaves out at the end, so that it loses no record. */
  endTable(): void {
    const { skipFooter } = this.settings;
    if (!skipFooter) return;
    this.put(`end${this.quoting.terminator}`.repeat(skipFooter));
    this.keepRecord();
    this.lastWasBlank = false;
  }

  override dropRecord(): void {
    super.dropRecord();
    this.column = 0;
  }

  /** How many units of finished records can be passed on. The last line end waits, where it may not be wanted. */
  readyUnits(): number {
    this.settle();
    const end = this.recordStart - this.quoting.terminator.length;
    if (this.settings.finalLineEnd !== false || this.lastWasBlank || !this.recordStart)
      return this.recordStart;
    // At the very end, Ctrl-Z would be no data.
    return this.units[end - 1] === 0x1a ? this.recordStart : end;
  }

  /** Gives the text of the finished records, and drops them. */
  takeText(): string {
    return this.shiftText(this.readyUnits());
  }

  /** The same as UTF-8. */
  takeUtf8(): Uint8Array {
    return this.shiftUtf8(this.readyUnits());
  }

  /** Where delimiters merge, only quotes keep an empty cell's place. */
  private emptyCell(isNull: boolean): string {
    const { quote } = this.quoting;
    if (quote && !isNull) return quote + quote;
    throw unwritable(
      'under mergeDelimiters an empty cell would be lost; set nullValues to give null a spelling',
    );
  }

  private noteWidth(width: number): void {
    if (!this.firstWidth) {
      this.firstWidth = width;
      // One record of several fields settles detection for good.
      this.isCareful = width < 2 || !!this.settings.mergeDelimiters;
    } else if (this.settings.checkFieldCount) {
      throw unwritable(
        `the record has ${width} field${width === 1 ? '' : 's'}, but the first had ${this.firstWidth}`,
      );
    }
  }

  /** A record of one blank field would be taken for an empty line, and one of `\.` ends PostgreSQL's `COPY`. */
  private protectLoneField(): void {
    const first = this.units[this.recordStart];
    if (this.at > this.recordStart && first !== 32 && first !== 9 && first !== 92) return;
    const text = this.textBetween(this.recordStart, this.at);
    const { quote } = this.quoting;
    if (/[^ \t]/.test(text) && !(quote && text === '\\.')) return;
    if (quote && !this.lastIsNull) {
      this.at = this.recordStart;
      this.put(quote + text + quote);
    } else if (this.settings.skipEmptyLines !== false) {
      const remedy = this.lastIsNull ? 'nullValues, or skipEmptyLines: false' : 'skipEmptyLines: false';
      throw unwritable(
        `the record's only field is ${this.lastIsNull ? 'null' : 'blank'}, and would be read as an empty line; set ${remedy}`,
      );
    }
  }
}
