import { looseText } from '../text/utf8.js';
import type { Settings } from '../options/settings.js';
import { grammarOf } from '../scan/grammar.js';
import type { Window } from '../scan/window.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { recordAt, usableDelimiters } from './line-split.js';
import { judge } from './regularity.js';
import { SAMPLE_BYTES, scanSample } from './sample.js';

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

/**
 * Finds the delimiter where no names can. The first line decides if it leaves no doubt, then the first two, so that
 * a clean stream is not kept waiting; otherwise the first 64 KiB do.
 *
 * `index` is that of the first line with content. `width` is the number of columns, where a model gives it.
 */
export function* sniffDelimiter(
  lines: LineCursor,
  index: number,
  text: string,
  settings: Settings,
  hasHeader: boolean,
  width: number | undefined,
): Pausable<string> {
  const candidates = usableDelimiters(settings);
  if (candidates.length === 1 || width === 1) return candidates[0];

  const splitting: [delimiter: string, fields: number, record: Window][] = [];
  for (const delimiter of candidates) {
    if (!text.includes(delimiter) && !text.includes(settings.quote ?? '"')) continue;
    const record = yield* recordAt(lines, index, settings, { delimiter });
    if (record.fieldCount > 1 && outsideQuotes(record, settings).includes(delimiter)) {
      splitting.push([delimiter, record.fieldCount, record]);
    }
  }
  const fitting = splitting.filter(([, fields]) => fields === width);
  if (fitting.length === 1) return fitting[0][0];
  if (splitting.length === 1) {
    const [[delimiter, fields, record]] = splitting;
    // A comma and a space, or a single semicolon or bar, also occur in a title or a one-column file.
    if (
      delimiter === ',' ? !outsideQuotes(record, settings).includes(', ') : delimiter === '\t' || fields > 2
    )
      return delimiter;
    const second = index + record.lineCount;
    if (
      (yield* lines.line(second)) &&
      (yield* recordAt(lines, second, settings, { delimiter })).fieldCount === fields
    ) {
      return delimiter;
    }
  }

  const bytes = yield* lines.bytes(SAMPLE_BYTES + 1);
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let best =
    splitting.length === 1 && (fitting.length || !(yield* lines.line(index + 1)))
      ? splitting[0][0]
      : candidates[0];
  let bestScore = 0;
  let unused: string | undefined;
  for (const delimiter of candidates) {
    const grammar = grammarOf({ ...settings, quotes: 'lenient' }, { delimiter });
    const table = scanSample(grammar, sample, bytes.length <= SAMPLE_BYTES, Infinity);
    const { score, splitRows, rows } = judge(table);
    if (score > bestScore && outsideQuotes(table, settings).includes(delimiter))
      [best, bestScore] = [delimiter, score];
    if (!splitRows && rows) unused ??= delimiter;
    // A first line longer than the sample is all there is to go by.
    if (!rows && splitting.length)
      return splitting.reduce((most, next) => (next[1] > most[1] ? next : most))[0];
  }
  // Under a header of one name, each line is one cell, whatever signs it holds.
  return !bestScore && hasHeader && !splitting.length ? (unused ?? best) : best;
}
