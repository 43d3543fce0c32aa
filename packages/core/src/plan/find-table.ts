// Finds the dialect and the header where no names can. The first lines decide if they leave no doubt, so that a clean
// stream is not kept waiting; otherwise the first 64 KiB do.
import type { Settings } from '../options/settings.js';
import { type Detected, grammarOf } from '../scan/grammar.js';
import type { Window } from '../scan/window.js';
import { looseText } from '../text/utf8.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { headerAt, recordAt, textOf, usableDelimiters } from './line-split.js';
import type { Expectation } from './plan.js';
import { bestOf, judge } from './regularity.js';
import { alwaysSpaced, SAMPLE_BYTES, scanSample } from './sample.js';
import type { TitleSearch } from './titles.js';

/** The first record, as one delimiter divides it. */
type Split = readonly [delimiter: string, record: Window];

/** The sample without what stands between pairs of quotes. A wrong delimiter hides that they are quotes at all. */
function outsideQuotes({ bytes, size }: Window, { quote = '"', escape }: Settings): string {
  let text = looseText(bytes, 0, size);
  if (!quote) return text;
  if (escape && escape !== quote) text = text.replaceAll(escape + escape, '').replaceAll(escape + quote, '');
  return text
    .split(quote)
    .filter((_, index) => !(index & 1))
    .join(quote);
}

export class TableSearch {
  private readonly candidates: readonly string[];
  /** Set where lines above the header are looked for. Saying how many there are turns that off. */
  private readonly titles: TitleSearch | undefined;

  /** `index` is that of the first line with content, and `text` its start. */
  constructor(
    private readonly lines: LineCursor,
    private readonly index: number,
    private readonly text: string,
    private readonly settings: Settings,
    private readonly expectation: Expectation,
  ) {
    this.candidates = usableDelimiters(settings).slice(0, expectation.width === 1 ? 1 : undefined);
    if (expectation.header === true && settings.skipLines === undefined)
      this.titles = expectation.titleSearch;
  }

  /** Gives how many lines come before the table, and its dialect. */
  *run(): Pausable<[titles: number, dialect: Detected]> {
    const { lines, settings, titles } = this;
    const splits = yield* this.splits();
    const clear = yield* this.clearDelimiter(splits);
    let dialect: Detected = { delimiter: clear ?? (yield* this.likeliestDelimiter(splits)) };
    if (!this.expectation.header) return [0, yield* this.withSpacing(dialect)];

    let index = this.index;
    if (titles && !(clear && (yield* this.startsWithHeader(dialect)))) {
      const sample = yield* this.sample(dialect);
      const start = sample.rowStart(titles.headerRow(sample, settings.longRows !== 'truncate'));
      while (((yield* lines.line(index + 1))?.start ?? Infinity) <= start) index++;
    }
    [, dialect] = yield* headerAt(
      lines,
      index,
      textOf(lines, (yield* lines.line(index))!),
      settings,
      dialect,
    );
    return [index, dialect];
  }

  private *splits(): Pausable<Split[]> {
    const { lines, index, text, settings, candidates } = this;
    const splits: Split[] = [];
    for (const delimiter of candidates.length > 1 ? candidates : []) {
      if (!text.includes(delimiter) && !text.includes(settings.quote ?? '"')) continue;
      const record = yield* recordAt(lines, index, settings, { delimiter });
      if (record.fieldCount > 1 && outsideQuotes(record, settings).includes(delimiter))
        splits.push([delimiter, record]);
    }
    return splits;
  }

  /** The record that follows the first, if any does. */
  private *second(first: Window, dialect: Detected): Pausable<Window | undefined> {
    const index = this.index + first.lineCount;
    return (yield* this.lines.line(index)) && (yield* recordAt(this.lines, index, this.settings, dialect));
  }

  /** The delimiter, where the options, the model's width or the first two lines leave no doubt of it. */
  private *clearDelimiter(splits: readonly Split[]): Pausable<string | undefined> {
    const { candidates, settings, expectation } = this;
    if (candidates.length === 1) return candidates[0];
    const fitting = splits.filter(([, { fieldCount }]) => fieldCount === expectation.width);
    if (fitting.length === 1) return fitting[0][0];
    if (splits.length !== 1) return undefined;

    const [[delimiter, record]] = splits;
    if (this.titles && !(yield* this.startsWithHeader({ delimiter }))) return undefined;
    // A comma and a space, or a single semicolon or bar, also occur in a title or a one-column file.
    const isTelling =
      delimiter === ','
        ? !outsideQuotes(record, settings).includes(', ')
        : delimiter === '\t' || record.fieldCount > 2;
    if (isTelling && !/^# /.test(this.text)) return delimiter;
    const second = yield* this.second(record, { delimiter });
    return second?.fieldCount === record.fieldCount && !record.isBare(0, 1) ? delimiter : undefined;
  }

  private *startsWithHeader(dialect: Detected): Pausable<boolean> {
    const record = yield* recordAt(this.lines, this.index, this.settings, dialect);
    return this.titles!.isPlainHeader(record, yield* this.second(record, dialect));
  }

  private *sample(dialect: Detected): Pausable<Window> {
    const bytes = yield* this.lines.bytes(SAMPLE_BYTES + 1);
    const grammar = grammarOf({ ...this.settings, quotes: 'lenient' }, dialect);
    const isWhole = bytes.length <= SAMPLE_BYTES && this.lines.input.ended;
    return scanSample(grammar, bytes.subarray(0, SAMPLE_BYTES), isWhole, Infinity);
  }

  private *likeliestDelimiter(splits: readonly Split[]): Pausable<string> {
    const { candidates, settings } = this;
    const trials = [];
    for (const delimiter of candidates)
      trials.push({ ...judge(yield* this.sample({ delimiter })), delimiter });
    const best = bestOf(
      trials.filter(({ sample, delimiter }) => outsideQuotes(sample, settings).includes(delimiter)),
    );
    if (best) return best.delimiter;
    // The first line is all there is to go by.
    if (splits.length && (!trials[0].rows || splits.length === 1) && !/^# /.test(this.text)) {
      const [delimiter, { fieldCount }] = splits.reduce((most, next) =>
        next[1].fieldCount > most[1].fieldCount ? next : most,
      );
      const { header, width } = this.expectation;
      if (trials[0].rows < 2 || fieldCount === width || (header && (fieldCount > 2 || delimiter === '\t')))
        return delimiter;
    }
    // Under a header of one name, each line is one cell, whatever signs it holds.
    const isOneColumn = this.expectation.header && !splits.length;
    return (isOneColumn && trials.find(({ splitRows }) => !splitRows)?.delimiter) || candidates[0];
  }

  /** Without a header, a space belongs to the delimiter where it follows every one in two rows, or before a quote. */
  private *withSpacing(dialect: Detected): Pausable<Detected> {
    const { lines, index, text, settings } = this;
    // A writer without quotes has no way to keep a space at the start of a cell from being taken for that.
    if (settings.quote === null || settings.quoting === 'never') return dialect;
    const [, spaced] = yield* headerAt(lines, index, text, settings, dialect);
    if (!spaced.spaceAfterDelimiter) return dialect;
    const first = yield* recordAt(lines, index, settings, spaced);
    if (text.includes(`${dialect.delimiter} ${settings.quote ?? '"'}`)) return spaced;
    const second = yield* this.second(first, spaced);
    return second && alwaysSpaced(second) ? spaced : dialect;
  }
}
