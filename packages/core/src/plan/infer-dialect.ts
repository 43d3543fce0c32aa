import { TabularError } from '../errors/tabular-error.js';
import { asChunk } from '../input/feed.js';
import { InputBuffer } from '../input/input-buffer.js';
import { encoder, looseText } from '../text/utf8.js';
import { findConflict, invalidOption, isTexts, resolveSettings } from '../options/settings.js';
import { grammarOf } from '../scan/grammar.js';
import { RowFlag, type Window } from '../scan/window.js';
import { SEP_LINE } from './prologue.js';
import { COMMON_DELIMITERS, judge, type Regularity } from './regularity.js';
import { alwaysSpaced, SAMPLE_BYTES, scanSample } from './sample.js';

/** What `inferDialect` chooses among. Each list has its likeliest first. */
export interface DialectCandidates {
  /** Default: comma, semicolon, tab and bar; and, on strong evidence, space, colon, `^`, `~` and U+001F. */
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
  /** Present where the first line is Excel's `sep=`. */
  skipLines?: number;
}

/** These are more often part of a value than between two. */
const RARE_DELIMITERS = [' ', ':', '^', '~', '\x1f'];

interface Trial extends Regularity {
  readonly dialect: InferredDialect;
  readonly sample: Window;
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
    return { ...judge(sample), dialect, sample };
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
      .flatMap((dialect) => {
        const spaced =
          delimiter[0] !== ' ' &&
          text.includes(`${delimiter} `) &&
          attempt({ ...dialect, spaceAfterDelimiter: true });
        return spaced && alwaysSpaced(spaced.sample) ? spaced : attempt(dialect);
      });
    return dialects.length
      ? dialects.reduce((best, trial) => (quotesBetter(trial, best) ? trial : best))
      : [];
  });
  if (!trials.length) throw invalidOption('the candidates hold no delimiter and quote that go together');

  const scoreOf = (trial: Trial): number => {
    if (given.delimiters || !RARE_DELIMITERS.includes(trial.dialect.delimiter)) return trial.score;
    const isEven =
      trial.rows > 1 && trial.share > 0.95 && trial.width > (trial.dialect.delimiter === ':' ? 3 : 2);
    return isEven || trial.quotedFields > trial.rows ? trial.score * 0.6 : 0;
  };
  let best = trials.reduce((leader, trial) => (scoreOf(trial) > scoreOf(leader) ? trial : leader));
  if (!scoreOf(best)) best = trials.find(({ splitRows }) => !splitRows) ?? best;

  const lineTerminator = lineEndOf(best.sample);
  return { ...best.dialect, ...(lineTerminator && { lineTerminator }), ...(named && { skipLines: 1 }) };
}

/** A little more than the sample, as UTF-8, so that its length tells whether the input goes on. */
function headOf(input: string | Uint8Array): Uint8Array {
  const chunk = asChunk(input);
  if (chunk === undefined)
    throw new TabularError('INVALID_SOURCE', 'the sample must be a string or a Uint8Array');
  const buffer = new InputBuffer(resolveSettings({}));
  buffer.push(chunk);
  buffer.end();
  while (buffer.length <= SAMPLE_BYTES && buffer.fill());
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
