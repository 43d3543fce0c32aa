import { excerpt } from '../errors/excerpt.js';
import type { TabularWarning } from '../options/options.js';
import { invalidOption, type Settings } from '../options/settings.js';
import type { Detected } from '../scan/grammar.js';
import { findHeader, type HeaderFit } from './find-header.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { headerAt, isIgnored, textOf, usableDelimiters } from './line-split.js';
import { SAMPLE_BYTES } from './sample.js';
import { sniffDelimiter } from './sniff-delimiter.js';

/** What a handler knows that helps detection. */
export interface Expectation {
  readonly header: boolean | 'skip';
  /** Judges a row of names, where columns are bound by name. */
  readonly fit?: ((names: string[]) => HeaderFit) | undefined;
  /** The number of columns, where they are bound by order. */
  readonly width?: number | undefined;
}

/** Excel's way to name the delimiter in the file. */
export const SEP_LINE = /^sep=([^"']) *$/iu;

/** Settles the dialect and consumes what comes before the header, or before the first record. */
export function* readPrologue(
  lines: LineCursor,
  settings: Settings,
  { header, fit, width }: Expectation,
  warn: (warning: TabularWarning) => void,
): Pausable<Detected> {
  const given = settings.delimiter;
  const passOver = (text: string, line: number): void =>
    warn({
      code: 'SKIPPED_LINE',
      line,
      message: `line ${line} comes before the table and was passed over: ${excerpt(text)}`,
    });

  for (let left = settings.skipLines ?? 0; left > 0 && (yield* lines.line(0)); left--)
    yield* lines.consume(1);
  if (given && !header) return { delimiter: given };

  let index = 0;
  let text: string | undefined;
  for (let line; (line = yield* lines.line(index)) && line.start < SAMPLE_BYTES;) {
    const current = textOf(lines, line);
    if (/^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/.test(current) && !settings.encoding && !lines.input.isText) {
      const encoding = current[0] === '\0' ? 'utf-16be' : 'utf-16le';
      throw lines.error(
        'INVALID_ENCODING',
        `this looks like UTF-16 without a byte-order mark; set encoding: '${encoding}'`,
        index,
      );
    }
    const named = lines.firstLine + index === 1 ? SEP_LINE.exec(current)?.[1] : undefined;
    if (named && usableDelimiters(settings, [named])[0] === named) {
      settings = { ...settings, delimiter: named };
      passOver(current, 1);
    } else if (!isIgnored(current, settings)) {
      text = current;
      break;
    } else if (!header) {
      index++;
      continue;
    }
    yield* lines.consume(1);
  }

  const [fallback] = usableDelimiters(settings);
  if (!fallback) throw invalidOption('option delimiter is needed with these options');
  let dialect: Detected = { delimiter: fallback };
  const found = text !== undefined && fit ? yield* findHeader(lines, settings, fit) : undefined;
  if (found) {
    dialect = found[1];
    for (let before = 0; before < found[0]; before++) {
      const title = textOf(lines, (yield* lines.line(before))!);
      if (!isIgnored(title, settings)) passOver(title, lines.firstLine + before);
    }
    yield* lines.consume(found[0]);
  } else if (text !== undefined) {
    dialect = { delimiter: yield* sniffDelimiter(lines, index, text, settings, !!header, width) };
    if (header) [, dialect] = yield* headerAt(lines, index, text, settings, dialect);
  }

  const notes = [
    !given && dialect.delimiter !== ',' && `the delimiter is ${excerpt(dialect.delimiter)}`,
    dialect.quote && `the quote is ${excerpt(dialect.quote)}`,
    dialect.spaceAfterDelimiter && 'a space follows each delimiter',
  ];
  for (const message of notes) if (message) warn({ code: 'DETECTED_DIALECT', message });
  return dialect;
}
