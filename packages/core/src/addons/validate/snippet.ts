import type { ReaderDialect } from '../../read/row-stream.js';
import type { Finding } from './result.js';

/** How much of a long line is kept before the cell, of the cell, and in all. */
const BEFORE = 40;
const CELL = 60;
const LENGTH = 110;

/** Where the field that starts at `start` ends. After a broken quote, that is at the next delimiter. */
function fieldEnd(raw: string, start: number, { delimiter, quote, escape }: ReaderDialect): number {
  let isQuoted = !!quote && raw.startsWith(quote, start);
  let at = isQuoted ? start + quote!.length : start;
  for (; at < raw.length; at++) {
    if (raw[at] === escape && escape !== quote) at++;
    else if (!isQuoted && raw.startsWith(delimiter, at)) break;
    else if (isQuoted && raw.startsWith(quote! + quote!, at)) at += quote!.length * 2 - 1;
    else if (isQuoted && raw.startsWith(quote!, at)) isQuoted = false;
  }
  return Math.min(at, raw.length);
}

function cellRange(raw: string, column: number, dialect: ReaderDialect): [start: number, end: number] {
  let start = 0;
  for (let left = column - 1; left > 0 && start < raw.length; left--) {
    start = fieldEnd(raw, start, dialect) + dialect.delimiter.length;
    while (dialect.spaceAfterDelimiter && raw[start] === ' ') start++;
  }
  start = Math.min(start, raw.length);
  return [start, fieldEnd(raw, start, dialect)];
}

/** Cuts from a record's text the physical line on which a cell starts. Without a column, all of it is marked. */
export function snippetOf(
  raw: string,
  column: number | undefined,
  dialect: ReaderDialect,
): NonNullable<Finding['snippet']> {
  const [start, end] = column ? cellRange(raw, column, dialect) : [0, raw.length];
  const before = raw.slice(Math.max(0, start - LENGTH), start).replace(/^.*[\r\n]/s, '');
  const rest = raw.slice(start, start + LENGTH + 1).replace(/[\r\n].*/s, '');
  const marked = Math.min(end - start, rest.length);
  const isFar = before.length > BEFORE && before.length + Math.min(marked, CELL) >= LENGTH;
  const head = isFar ? `…${before.slice(-BEFORE).replace(/^\p{Cs}/u, '')}` : before;
  const room = LENGTH - head.length;
  const text = head + (rest.length > room ? `${rest.slice(0, room).replace(/\p{Cs}$/u, '')}…` : rest);
  return { text, start: head.length, end: Math.min(head.length + marked, text.length) };
}
