import { looseText } from '../text/utf8.js';
import { findConflict, type Settings } from '../options/settings.js';
import { type Detected, grammarOf } from '../scan/grammar.js';
import type { Window } from '../scan/window.js';
import type { Line, LineCursor, Pausable } from './line-cursor.js';
import { COMMON_DELIMITERS } from './regularity.js';
import { alwaysSpaced, fieldsOf, SAMPLE_BYTES, scanSample } from './sample.js';

/** A quoted field of a first record is followed over this many lines. */
const MAX_CONTINUATIONS = 256;

/** The common delimiters that the other options allow. */
export function usableDelimiters(
  settings: Settings,
  delimiters: readonly string[] = COMMON_DELIMITERS,
): readonly string[] {
  if (settings.delimiter) return [settings.delimiter];
  const { quote, escape, lineTerminator, comment, spaceAfterDelimiter } = settings;
  if (!(quote ?? escape ?? lineTerminator ?? comment ?? spaceAfterDelimiter)) return delimiters;
  return delimiters.filter((delimiter) => !findConflict({ ...settings, delimiter }));
}

/** The start of a line, as text. */
export function textOf(lines: LineCursor, { start, end }: Line): string {
  return looseText(lines.input.view(), start, Math.min(end, start + SAMPLE_BYTES));
}

/** Whether a line is blank or an annotation. */
export function isIgnored(text: string, { comment }: Settings): boolean {
  return !text.trim() || (!!comment && text.startsWith(comment));
}

/** Scans the record that starts on the line at `index`, which has been found, in one dialect. */
export function* recordAt(
  lines: LineCursor,
  index: number,
  settings: Settings,
  dialect: Detected,
): Pausable<Window> {
  const grammar = grammarOf(settings, dialect);
  const first = (yield* lines.line(index))!;
  for (let last = first, count = 1; ; count++) {
    const scan = (final: boolean): Window =>
      scanSample(
        grammar,
        lines.input.view().subarray(first.start, last.next),
        final,
        1,
        settings.limits.columns,
      );
    const record = scan(false);
    if (record.rowCount) return record;
    const mayContinue =
      count < MAX_CONTINUATIONS && lines.continuations-- > 0 && last.next - first.next < SAMPLE_BYTES;
    const following = mayContinue ? yield* lines.line(index + count) : undefined;
    if (!following) return scan(true);
    last = following;
  }
}

/** The same for a header, which also shows whether a space follows every delimiter. */
export function* headerAt(
  lines: LineCursor,
  index: number,
  text: string,
  settings: Settings,
  dialect: Detected,
): Pausable<[names: string[], dialect: Detected]> {
  const { delimiter, quote = settings.quote ?? '"', mergeDelimiters = settings.mergeDelimiters } = dialect;
  const isSpaced = text.includes(`${delimiter} `);
  if (
    !isSpaced &&
    !mergeDelimiters &&
    !settings.escape &&
    !text.includes(quote) &&
    text.length < SAMPLE_BYTES / 4
  )
    return [text.split(delimiter), dialect];

  if (settings.spaceAfterDelimiter === undefined && delimiter[0] !== ' ' && isSpaced) {
    const spaced = { ...dialect, spaceAfterDelimiter: true };
    const header = yield* recordAt(lines, index, settings, spaced);
    if (alwaysSpaced(header)) return [fieldsOf(header, 0), spaced];
  }
  return [fieldsOf(yield* recordAt(lines, index, settings, dialect), 0), dialect];
}

/** Whether the options leave it open that a line is aligned with spaces, and it has a run of them or starts with one. */
export function mayBeAligned(text: string, { delimiter }: Detected, { mergeDelimiters }: Settings): boolean {
  return delimiter === ' ' && mergeDelimiters === undefined && /^ | {2}/.test(text);
}
