// A reader's messages tell a programmer which option to set. These tell the author of the file what to correct.
import { excerpt } from '../../errors/excerpt.js';
import type { TabularError, TabularErrorCode } from '../../errors/tabular-error.js';
import type { TabularWarning } from '../../options/options.js';
import {
  contentError,
  contentWarning,
  type FindingLog,
  structureError,
  structureWarning,
} from './finding-log.js';

const STRUCTURAL: readonly TabularErrorCode[] = [
  'INVALID_ENCODING',
  'INVALID_GZIP',
  'INVALID_QUOTE',
  'LIMIT_EXCEEDED',
  'LONG_ROW',
  'MISSING_HEADER',
  'SHORT_ROW',
  'UNCLOSED_QUOTE',
];

const FOR_PROGRAMMERS = /`|converters\.|limits\.|\bset \w+|\boption\b|\bmember\b|bigint|transformHeader/;

export const EMPTY_CELL = 'This cell needs a value.';

/** Gives `1 cell` or `2 cells`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The words for a row with too few cells or too many. */
export function widthMessage(found: number, expected: number): string {
  const advice =
    found < expected
      ? 'Add the missing ones, even if they are empty.'
      : 'Remove what is extra, or put quotation marks around a cell that holds the separator.';
  return `This row has ${plural(found, 'cell')}, but should have ${expected}. ${advice}`;
}

function sentence(text: string): string {
  return text.replace(/^[a-z]/, (first) => first.toUpperCase()).replace(/[^.!?]$/, '$&.');
}

function encodingMessage(reason: string): string {
  if (reason.includes('zip archive')) return 'This is a workbook or a zip archive. Save it as CSV.';
  if (reason.includes('unpack it')) return 'This file is compressed. Unpack it first.';
  const likely = /(?:may be|looks like) ([^:;]+)/.exec(reason)?.[1];
  const guess = likely ? ` The file may be in ${likely}.` : '';
  return `This line has a character that cannot be read.${guess} Correct it, or save the file as "CSV UTF-8".`;
}

function messageOf({ code, reason, value, line }: TabularError): string {
  const widths = /has (\d+) fields?, not (\d+)/.exec(reason);
  if (widths && code.endsWith('_ROW')) return widthMessage(+widths[1], +widths[2]);
  switch (code) {
    case 'INVALID_QUOTE':
      return 'A quotation mark is out of place in this cell. Put the whole cell in quotation marks, and write each one inside it twice.';
    case 'UNCLOSED_QUOTE':
      return 'This cell opens a quotation mark that is not closed. Close it, or remove it.';
    case 'INVALID_ENCODING':
      return encodingMessage(reason);
    case 'MISSING_HEADER':
      return line ? 'This row stands above the header. Put the header first.' : 'The file is empty.';
    case 'EMPTY_VALUE':
      return EMPTY_CELL;
    case 'MISSING_COLUMN':
      return sentence(reason.replace(/\. [^".]*$/, ''));
    default: {
      const quoted = value !== undefined && reason.startsWith(excerpt(value)) ? excerpt(value) : '';
      const [fault, ...advice] = reason.slice(quoted.length).split('; ');
      return sentence(
        [quoted + fault, ...advice.filter((clause) => !FOR_PROGRAMMERS.test(clause))].join('; '),
      );
    }
  }
}

/** `blankLines` is how many of the records that the reader has counted are not rows. */
export function logError(log: FindingLog, error: TabularError, blankLines: number): void {
  const isStructural = STRUCTURAL.includes(error.code);
  log.add(
    (isStructural ? structureError : contentError)(error.code),
    isStructural ? '' : (error.column ?? ''),
    () => [messageOf(error), { ...error, record: error.record && error.record - blankLines }],
  );
}

export function logWarning(log: FindingLog, { code, message, line }: TabularWarning): void {
  if (code === 'UNKNOWN_COLUMNS') {
    const text = message.replace(/^.*? has no member for/, 'these columns are not used:');
    return log.add(contentWarning(code), '', () => [sentence(text), { line }]);
  }
  const plain = message.replace(/; (?:if [^;"]*, )?set [^;"]*$/, '');
  const text = code === 'DETECTED_DIALECT' ? `this is not standard CSV: ${message}` : plain;
  const category =
    code === 'ASSUMED_CONVENTION' || code === 'ROUNDED_VALUE' ? contentWarning : structureWarning;
  log.add(category(code), line ? '' : message, () => [sentence(text), { line }]);
}
