import { TabularError } from '../errors/tabular-error.js';
import { asChunk } from '../input/feed.js';
import { InputBuffer } from '../input/input-buffer.js';
import { encoder, looseText } from '../text/utf8.js';
import { findConflict, invalidOption, isTexts, resolveSettings } from '../options/settings.js';
import { grammarOf } from '../scan/grammar.js';
import { RowFlag, type Window } from '../scan/window.js';
import { SEP_LINE } from './plan-layout.js';
import { bestOf, COMMON_DELIMITERS, judge, type Regularity } from './regularity.js';
import { alwaysSpaced, fieldsOf, SAMPLE_BYTES, scanSample } from './sample.js';

/** What `inferDialect` chooses among. Each list has its likeliest first. */
export interface DialectCandidates {
  /** Default: comma, semicolon, tab and bar; and, on strong evidence, space, colon, `#`, `^`, `~` and U+001F. */
  readonly delimiters?: readonly string[] | undefined;
  /** Default: `"` and `'`. */
  readonly quotes?: readonly string[] | undefined;
  /** Tried besides the doubled quote. Default: the backslash. */
  readonly escapes?: readonly string[] | undefined;
}

/** A dialect, ready to spread into options. */
export interface InferredDialect {
  /** For a file of one column, a candidate that divides none of its lines. */
  delimiter: string;
  /** The character around a quoted field. */
  quote: string;
  /** The character before a quote that is text: the quote itself, where it is doubled. */
  escape: string;
  /** Absent where the sample has no line end, or mixes them. */
  lineTerminator?: string;
  /** Present where a space follows every delimiter. */
  spaceAfterDelimiter?: true;
  /** Present where the columns are aligned with runs of spaces. */
  mergeDelimiters?: true;
  /** Present where the first line is Excel's `sep=`. */
  skipLines?: number;
}

/** These are more often part of a value than between two. */
const RARE_DELIMITERS = [' ', ':', '#', '^', '~', '\x1f'];

interface Trial extends Regularity {
  readonly dialect: InferredDialect;
}

/**
 * Works out a file's dialect from its first 64 KiB, by how regular a table each candidate makes of them.
 *
 * @param candidates The delimiters to choose among, or lists of delimiters, quotes and escapes.
 * @example
 * ```ts
 * const rows = parse(handlers.array(), text, inferDialect(text));
 * ```
 */
export function inferDialect(
  input: string | Uint8Array,
  candidates: readonly string[] | DialectCandidates = {},
): InferredDialect {
  const given: DialectCandidates = Array.isArray(candidates)
    ? { delimiters: candidates }
    : (candidates as DialectCandidates);
  const isList = ([key, list]: [string, unknown]): boolean =>
    /^(?:delimiter|quote|escape)s$/.test(key) && isTexts(list ?? []);
  if (!given || !Object.entries(given).every(isList))
    throw invalidOption('the candidates must be an array of delimiters, or { delimiters, quotes, escapes }');
  const { quotes = ['"', "'"], escapes = ['\\'] } = given;
  for (const delimiter of given.delimiters ?? []) resolveSettings({ delimiter, quote: null });
  for (const quote of [...quotes, ...escapes]) resolveSettings({ quote });

  const head = headOf(input);
  const final = head.length <= SAMPLE_BYTES;
  const text = looseText(head, 0, SAMPLE_BYTES);
  const firstLine = /^[^\r\n]{0,8}(?:\r\n?|\n)/.exec(text)?.[0] ?? '';
  const named = SEP_LINE.exec(firstLine.replace(/[\r\n]+/, ''))?.[1];
  const bytes = head.subarray(named ? encoder.encode(firstLine).length : 0, SAMPLE_BYTES);
  const delimiters = named ? [named] : (given.delimiters ?? [...COMMON_DELIMITERS, ...RARE_DELIMITERS]);

  const attempt = (dialect: InferredDialect): Trial => {
    const grammar = grammarOf({ escape: dialect.escape, quotes: 'lenient' }, dialect);
    let sample = scanSample(grammar, bytes, final, Infinity);
    if (!sample.rowCount) sample = scanSample(grammar, bytes, true, Infinity);
    return { ...judge(sample), dialect };
  };
  const withSpaces = (dialect: InferredDialect): Trial => {
    const { delimiter } = dialect;
    if (delimiter === ' ' && /(?:^|[ \r\n]) /.test(text)) {
      const [merged, plain] = [attempt({ ...dialect, mergeDelimiters: true }), attempt(dialect)];
      // Where single spaces divide the first row and the table is even, a run of them stands for an empty cell.
      const hasGaps = fieldsOf(plain.sample, plain.start).includes('');
      return merged.share > plain.share - (hasGaps ? 0.05 : 0) ? merged : plain;
    }
    const spaced =
      delimiter[0] !== ' ' &&
      text.includes(`${delimiter} `) &&
      attempt({ ...dialect, spaceAfterDelimiter: true });
    return spaced && alwaysSpaced(spaced.sample, spaced.start) ? spaced : attempt(dialect);
  };
  const trials = delimiters.flatMap((delimiter) => {
    const dialects = quotes
      .filter(
        (quote, index) =>
          !index || text.startsWith(quote) || text.includes(delimiter + quote) || text.includes(`\n${quote}`),
      )
      .flatMap((quote) =>
        [quote, ...escapes.filter((escape) => text.includes(escape + quote))].map((escape) => ({
          delimiter,
          quote,
          escape,
        })),
      )
      .filter((dialect) => !findConflict(dialect))
      .map(withSpaces);
    return dialects.length
      ? dialects.reduce((best, trial) => (quotesBetter(trial, best) ? trial : best))
      : [];
  });
  if (!trials.length) throw invalidOption('the candidates hold no delimiter and quote that go together');

  const weighed = given.delimiters ? trials : trials.map(weighRare);
  const best = bestOf(weighed) ?? trials.find(({ splitRows }) => !splitRows) ?? trials[0];

  const lineTerminator = lineEndOf(best.sample);
  return { ...best.dialect, ...(lineTerminator && { lineTerminator }), ...(named && { skipLines: 1 }) };
}

/** A rare delimiter is believed only where it makes a very even table, or stands between quoted fields. */
function weighRare(trial: Trial): Trial {
  const { dialect, sample, start, width, rows, share, quotedFields } = trial;
  if (!RARE_DELIMITERS.includes(dialect.delimiter)) return trial;
  const first = rows ? fieldsOf(sample, start) : [];
  const last = rows ? fieldsOf(sample, sample.rowCount - 1) : [];
  // A space also divides names, a colon times, and `#` the parts of a URL; so two columns take more to believe.
  const isPair = /[ :]/.test(dialect.delimiter)
    ? dialect.delimiter === ' ' && last.every((cell) => /^[+-]?\d*\.?\d+(?:e[+-]?\d+)?$/i.test(cell))
    : first.every((cell) => /^[^\s/](?:[^/]*[^\s/])?$/.test(cell));
  const isEven = rows > 1 && share > 0.9 && (isPair || width > (dialect.delimiter === ':' ? 3 : 2));
  // One word above lines of several is the name of one column.
  const isLone = dialect.delimiter === ' ' && start === 1 && sample.width(0) === 1;
  const isBelieved = (isEven && !isLone) || quotedFields > rows;
  // Words divide a line above the table as well as they do any other.
  return {
    ...trial,
    score: isBelieved ? trial.score * 0.6 : 0,
    startsWhole: trial.startsWhole && dialect.delimiter !== ' ',
  };
}

/** A little more than the sample, as UTF-8, so that its length tells whether the input goes on. */
function headOf(input: string | Uint8Array): Uint8Array {
  const chunk = asChunk(input);
  if (chunk === undefined)
    throw new TabularError('INVALID_SOURCE', 'the sample must be a string or a Uint8Array');
  const buffer = new InputBuffer(resolveSettings({}));
  buffer.push(chunk);
  buffer.end();
  buffer.has(SAMPLE_BYTES + 1);
  return buffer.view();
}

function brokenRows(sample: Window): number {
  let count = 0;
  for (let row = 0; row < sample.rowCount; row++) if (sample.flags(row) & RowFlag.NonstandardQuote) count++;
  return count;
}

/** Whether another quote or escape reads the sample better than the likelier one, with the same delimiter. */
function quotesBetter(trial: Trial, best: Trial): boolean {
  if (trial.dialect.quote === best.dialect.quote) return brokenRows(trial.sample) < brokenRows(best.sample);
  return trial.quotedFields > best.quotedFields && trial.score >= best.score * 0.7;
}

function lineEndOf(sample: Window): string | undefined {
  const ends = new Set<string>();
  for (let row = 0; row < sample.rowCount; row++) {
    const end = looseText(sample.bytes, sample.rowEnd(row), sample.rowStart(row + 1));
    // The sample may have been cut between a CR and its LF.
    const isCut = end === '\r' && ends.size > 0 && sample.rowStart(row + 1) === sample.bytes.length;
    if (end && !isCut) ends.add(end);
  }
  return ends.size === 1 ? [...ends][0] : undefined;
}
