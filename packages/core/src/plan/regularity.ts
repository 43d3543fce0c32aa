import { RowFlag, type Window } from '../scan/window.js';

/** The delimiters that are detected without being named, the likeliest first. */
export const COMMON_DELIMITERS: readonly string[] = [',', ';', '\t', '|'];

const NUMBER_WITH_COMMAS = /^[^\d,]{0,4}(?:\d[\d. ]*,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?)[^\d,]{0,4}$/;

/** How much an unquoted cell looks like one value, from 0 to 1, rather than like a badly cut piece of a line. */
function wholeness(text: string): number {
  if (/[;\t|]|^\s*["']|"\s*$/.test(text)) return 0;
  if (!text.includes(',') || NUMBER_WITH_COMMAS.test(text)) return 1;
  return /,\S/.test(text) ? 0.4 : 0.8;
}

/** How a sample comes out in one dialect. */
export interface Regularity {
  /** From 0, where it is not a table of several columns, to 1. */
  readonly score: number;
  /** The commonest number of fields, and the share of records that have it. */
  readonly width: number;
  readonly share: number;
  readonly rows: number;
  /** The records with more than one field. */
  readonly splitRows: number;
  readonly quotedFields: number;
}

export function judge(sample: Window): Regularity {
  const widths = new Map<number, number>();
  let rows = 0;
  let splitRows = 0;
  let numberRows = 0;
  let brokenRows = 0;
  let cells = 0;
  let whole = 0;
  let quotedFields = 0;
  let titled = false;
  for (let row = 0; row < sample.rowCount; row++) {
    const width = sample.width(row);
    if (sample.flags(row) & RowFlag.Annotation || (width === 1 && sample.isBare(row))) continue;
    if (!rows++) titled = width === 1;
    if (width === 1) continue;
    splitRows++;
    widths.set(width, (widths.get(width) ?? 0) + 1);
    if (sample.flags(row) & RowFlag.NonstandardQuote) brokenRows++;
    const first = sample.firstField(row);
    if (
      width < 5 &&
      NUMBER_WITH_COMMAS.test(
        sample.text.slice(sample.spans[first * 2], sample.spans[(first + width) * 2 - 1]),
      )
    )
      numberRows++;
    for (let field = first; field < first + width; field++, cells++) {
      if (sample.isQuoted(field)) quotedFields++;
      whole += sample.isQuoted(field) ? 1 : wholeness(sample.fieldText(field).slice(0, 200));
    }
  }
  const [width, count] = [...widths].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [1, 0]);
  // One name above lines such as `7,25` is one column, with decimal commas.
  const isTable =
    (splitRows * 2 > rows || (count > 2 && width > 2 && count * 4 > rows)) &&
    !(titled && numberRows === splitRows);
  // A bar is less often a delimiter than a way to list several values in one cell.
  const prior = sample.grammar.delimiter[0] === 0x7c ? 0.85 : 1;
  const shape = (0.3 * splitRows + 0.7 * count - 0.3 * brokenRows) / rows;
  return {
    score: isTable ? prior * shape * (0.2 + (0.8 * whole) / cells) : 0,
    width,
    share: count / rows,
    rows,
    splitRows,
    quotedFields,
  };
}
