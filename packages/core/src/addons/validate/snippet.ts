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

/** A record's text, and where its cells start as far as any has been asked for. A row may have thousands of bad cells. */
export class RecordText {
  private readonly starts = [0];

  constructor(
    readonly raw: string,
    private readonly dialect: ReaderDialect,
  ) {
    if (dialect.mergeDelimiters) this.starts[0] = this.skipGap(0);
  }

  rangeOf(column: number): [start: number, end: number] {
    const { raw, dialect, starts } = this;
    while (starts.length < column && starts.at(-1)! < raw.length)
      starts.push(this.skipGap(fieldEnd(raw, starts.at(-1)!, dialect) + dialect.delimiter.length));
    const start = Math.min(starts[column - 1] ?? raw.length, raw.length);
    return [start, fieldEnd(raw, start, dialect)];
  }

  private skipGap(at: number): number {
    const { delimiter, mergeDelimiters, spaceAfterDelimiter } = this.dialect;
    while (mergeDelimiters && this.raw.startsWith(delimiter, at)) at += delimiter.length;
    while (spaceAfterDelimiter && this.raw[at] === ' ') at++;
    return at;
  }
}

/** Cuts from a record's text the physical line on which a cell starts. Without a column, all of it is marked. */
export function snippetOf(record: RecordText, column: number | undefined): NonNullable<Finding['snippet']> {
  const { raw } = record;
  const [start, end] = column ? record.rangeOf(column) : [0, raw.length];
  const before = raw.slice(Math.max(0, start - LENGTH), start).replace(/^.*[\r\n]/s, '');
  const rest = raw.slice(start, start + LENGTH + 1).replace(/[\r\n].*/s, '');
  const marked = Math.min(end - start, rest.length);
  const isFar = before.length > BEFORE && before.length + Math.min(marked, CELL) >= LENGTH;
  const head = isFar ? `…${before.slice(-BEFORE).replace(/^\p{Cs}/u, '')}` : before;
  const room = LENGTH - head.length;
  const text = head + (rest.length > room ? `${rest.slice(0, room).replace(/\p{Cs}$/u, '')}…` : rest);
  return { text, start: head.length, end: Math.min(head.length + marked, text.length) };
}
