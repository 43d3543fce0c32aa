// Rows become records, and records rows, by way of CSV text, so that a table follows the rules of a file exactly.
import type { FormatOptions } from '@tabulon/decorators';
import { decimalSign } from '../../converters/numbers/decimal-sign.js';
import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { allNullValues } from '../../model/cell-rules.js';
import { isDescribed, type RecordHandler, type RecordType } from '../../model/handler.js';
import { type Layout, layoutOf } from '../../model/layout.js';
import { resolveHandler } from '../../model/registry.js';
import { matchHeader } from '../../read/header-match.js';
import { parse, readRecords } from '../../read/read-records.js';
import { stringify } from '../../write/write-records.js';
import type { ColumnEvidence } from './column-evidence.js';
import { rowReader, type TableRow } from './table-rows.js';

/** What a record type needs to know of a table. */
export interface TableShape {
  readonly headers: readonly string[];
  readonly width: number;
  readonly format: FormatOptions;
  readonly evidence: ColumnEvidence;
}

/** A record type without the options that describe a file, as a table has left its file behind. */
interface Adapted<T> {
  readonly handler: RecordHandler<T>;
  readonly layout?: Layout;
  readonly byOrder?: boolean;
  readonly locale?: string | undefined;
}

const PLAIN = { delimiter: ',', quote: '"', spaceAfterDelimiter: false, skipEmptyLines: false } as const;
const adapted = new WeakMap<object, Adapted<unknown>>();

function adapt<T>(type: RecordType<T>): Adapted<T> {
  const handler = resolveHandler(type);
  if (!isDescribed(handler)) return { handler };
  if (!adapted.has(handler)) {
    const original = handler.model();
    const { locale, nullValues, trim, header = true } = original.description.options ?? {};
    const description = { ...original.description, options: { locale, nullValues, trim } };
    const model = { ...original, description };
    adapted.set(handler, {
      handler: Object.create(handler, { model: { value: () => model } }),
      layout: layoutOf(description, undefined),
      byOrder: header !== true,
      locale,
    });
  }
  return adapted.get(handler) as Adapted<T>;
}

/** The options for the text between rows and records: a plain dialect, with the table's spelling of values. */
function plainOptions(format: FormatOptions): FormatOptions {
  return { ...PLAIN, locale: format.locale, nullValues: allNullValues(format), postgres: format.postgres };
}

function lineOf(cells: readonly string[], quoted: readonly boolean[], width: number): string {
  const fields = Array.from({ length: width }, (_, at) => {
    const text = cells[at] ?? '';
    return quoted[at] || /[",\r\n\ufeff]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${fields.join(',')}\n`;
}

/**
 * Gives the records of some rows, each with its index in the table; `firstIndex` is that of the first row. As in a
 * file, an empty row that the type cannot take gives none.
 */
export function readRows<T>(
  type: RecordType<T>,
  { headers, width, format, evidence }: TableShape,
  rows: readonly TableRow[],
  firstIndex: number,
): [record: T, index: number][] {
  const { handler, byOrder } = adapt(type);
  const hasHeader = headers.length > 0 && !byOrder;
  const indexAtLine = new Map<number, number>();
  let line = 1;
  const counted = (text: string): string => {
    line += text.match(/\r\n?|\n/g)!.length;
    return text;
  };
  const shown = rows.length === 1 ? evidence.cellsFor(rows[0]) : undefined;
  function* lines(): Generator<string> {
    let text = hasHeader ? counted(lineOf(headers, headers.map(Boolean), width)) : '';
    for (const [index, { cells, quoted }] of rows.entries()) {
      indexAtLine.set(line, firstIndex + index);
      text += counted(lineOf(cells, quoted, width));
      if (text.length < 1 << 16) continue;
      yield text;
      text = '';
    }
    // The reader only looks ahead at this one, as `take` stops before it.
    yield shown ? text + lineOf(shown, [], width) : text;
  }

  const options = { ...plainOptions(format), header: hasHeader, take: rows.length };
  const reader = readRecords(handler, lines(), options);
  const records: [T, number][] = [];
  try {
    for (const record of reader) records.push([record, indexAtLine.get(reader.line!)!]);
  } catch (error) {
    if (!(error instanceof TabularError) || !error.line) throw error;
    // A line of the text above means nothing to the caller.
    let start = error.line;
    while (start && !indexAtLine.has(start)) start--;
    const { code, reason, column, field, value, cause } = error;
    const record = start ? indexAtLine.get(start)! + 1 : undefined;
    throw new TabularError(code, reason, { record, column, field, value, cause });
  }
  return records;
}

/** One cell of a record, and the index of its column or the name of a new one. */
export interface PlacedCell {
  readonly column: number | string;
  readonly text: string;
  readonly isQuoted: boolean;
}

/** Gives the cells of a record, and where they belong. A table that has columns but no header takes them by order. */
export function writeRow<T>(type: RecordType<T>, record: T, table: TableShape): PlacedCell[] {
  const { headers, width, format, evidence } = table;
  const { handler, layout, byOrder, locale } = adapt(type);
  const text = stringify(handler, [record], plainOptions(format));
  const written = parse(rowReader(), text, { ...PLAIN, header: false });
  const row = written.at(-1)!;
  const names = written.length > 1 && (!width || (headers.length && !byOrder)) ? written[0].cells : undefined;
  const columns = row.cells.map((_, at): number | string => {
    if (!names || !width) return names?.[at] ?? at;
    return headers.includes(names[at]) && names[at] ? headers.indexOf(names[at]) : names[at];
  });

  const match = layout && names && matchHeader(layout, headers);
  if (match?.conflict) {
    const name = excerpt(match.conflict.fields[0].names[0]);
    throw new TabularError('DUPLICATE_COLUMN', `the table has no single column for ${name}; rename one`);
  }
  layout?.fields.forEach(({ member, position }, index) => {
    if (match && match.positions[index] >= 0) columns[position] = match.positions[index];
    // In a column of decimal commas, 1.234 would be read back as over a thousand.
    if (format.locale || locale || !('numeric' in member.converter) || !member.converter.numeric) return;
    const shown = evidence.cellsFor(row)?.[columns[position] as number];
    if (shown && decimalSign.evidence(shown) === ',')
      row.cells[position] = row.cells[position].replace('.', ',');
  });
  return columns
    .map((column, at) => ({ column, text: row.cells[at], isQuoted: !!row.quoted[at] }))
    .filter(({ column }) => column !== '' || !width);
}
