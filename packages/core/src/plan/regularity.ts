import { RowFlag, type Window } from '../scan/window.js';
import { fieldsOf } from './sample.js';

/** The delimiters that are detected without being named, the likeliest first. */
export const COMMON_DELIMITERS: readonly string[] = [',', ';', '\t', '|'];

/** How a line starts that is a remark in most programs. */
export const REMARK = /^(?:#|\/\/|% |-- )/;

const NUMBER_WITH_COMMAS = /^[^\d,]{0,4}(?:\d[\d. ]*,\d+|\d{1,3}(?:,\d{3})+(?:\.\d+)?)[^\d,]{0,4}$/;

/** A tab is seldom part of a value, and a bar often lists several in one cell. */
const PRIORS: Readonly<Record<number, number>> = { 0x09: 1.1, 0x7c: 0.85 };

/** How much an unquoted cell looks like one value, from 0 to 1, rather than like a badly cut piece of a line. */
function wholeness(text: string): number {
  if (/;\S|;$|[\t|]|^["']|["',]$/.test(text)) return 0;
  if (NUMBER_WITH_COMMAS.test(text) || !/[,;]/.test(text)) return 1;
  return /,\S|;/.test(text) ? 0.4 : 0.8;
}

/** How a sample comes out in one dialect. */
export interface Regularity {
  readonly sample: Window;
  /** From 0, where it is not a table of several columns, to about 1. */
  readonly score: number;
  /** The row at which the table starts, below any prose and remarks. */
  readonly start: number;
  /** Whether that row's cells all look like values or names. */
  readonly startsWhole: boolean;
  /** The commonest number of fields, and the share of the table's records that have it. */
  readonly width: number;
  readonly share: number;
  readonly rows: number;
  /** The records with more than one field. */
  readonly splitRows: number;
  readonly quotedFields: number;
}

function textOf(sample: Window, row: number): string {
  return sample.text.slice(
    sample.spans[sample.firstField(row) * 2],
    sample.spans[sample.firstField(row + 1) * 2 - 1],
  );
}

/** The records that have a say: neither blank nor, unless there is nothing else, remarks. */
function votingRows(sample: Window): number[] {
  const rows: number[] = [];
  for (let row = 0; row < sample.rowCount; row++) {
    if (!(sample.flags(row) & RowFlag.Annotation) && !(sample.width(row) === 1 && sample.isBare(row)))
      rows.push(row);
  }
  const plain = rows.filter(
    (row) => sample.isQuoted(sample.firstField(row)) || !REMARK.test(textOf(sample, row)),
  );
  // A header may begin with `#`, and then a lone record below it is not all that there is to go by.
  const last = rows[rows.indexOf(plain[0]) - 1];
  if (last !== undefined && sample.width(last) === sample.width(plain[0])) plain.unshift(last);
  return plain.length ? plain : rows;
}

/** The commonest width past one, and how many rows have it. */
export function commonestWidth(sample: Window, rows: readonly number[]): [width: number, count: number] {
  const counts = new Map<number, number>([[1, 0]]);
  for (const row of rows) {
    const width = sample.width(row);
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
}

/** The mean `wholeness` of the cells of some rows, and how many are quoted. */
function judgeCells(sample: Window, rows: readonly number[]): [whole: number, quoted: number] {
  let cells = 0;
  let whole = 0;
  let quoted = 0;
  for (const row of rows) {
    for (let field = sample.firstField(row); field < sample.firstField(row + 1); field++, cells++) {
      if (sample.isQuoted(field)) quoted++;
      whole += sample.isQuoted(field) ? 1 : wholeness(sample.fieldText(field).slice(0, 200).trim());
    }
  }
  return [whole / cells, quoted];
}

export function judge(sample: Window): Regularity {
  const voting = votingRows(sample);
  const [width, count] = commonestWidth(sample, voting);
  const first = voting.findIndex((row) => sample.width(row) === width);
  // Prose above a table has no say. Prose is also what a space after a comma or a semicolon suggests.
  const hasProse =
    count > 1 &&
    count >= (voting.length - first) * 0.8 &&
    (first < count || !fieldsOf(sample, voting[first]).some((cell) => cell[0] === ' '));
  const rows = hasProse ? voting.slice(first) : voting;
  const split = rows.filter((row) => sample.width(row) > 1);
  const [whole, quotedFields] = judgeCells(sample, split);

  // One name above lines such as `7,25` is one column, with decimal commas.
  const isNumbers =
    sample.width(voting[0]) === 1 && split.every((row) => NUMBER_WITH_COMMAS.test(textOf(sample, row)));
  const isTable =
    split.length * 2 > rows.length ||
    (count > 1 && !first) ||
    (count > 2 && width > 2 && count * 4 > rows.length);
  const broken = split.filter((row) => sample.flags(row) & RowFlag.NonstandardQuote).length;
  const shape =
    (0.3 * split.length + 0.7 * count - 0.3 * broken) /
    (rows.length + (hasProse ? Math.min(first, count) / 2 : 0));
  // A sign that only ends each line divides nothing, unless what stands before it is one value.
  const onlyEnds = whole < 0.95 && split.every((row) => sample.isBare(row, 1));
  const prior = (PRIORS[sample.grammar.delimiter[0]] ?? 1) * (onlyEnds ? 0.1 : 1);
  return {
    sample,
    score: split.length && isTable && !isNumbers ? prior * shape * (0.2 + 0.8 * whole) : 0,
    start: rows[0] ?? 0,
    startsWhole: rows.length > 0 && judgeCells(sample, [rows[0]])[0] > 0.9,
    width,
    share: count / rows.length,
    rows: rows.length,
    splitRows: split.length,
    quotedFields,
  };
}

/**
 * The trial that makes the best table, if any makes one. Lists within cells can divide the records as evenly as the
 * delimiter does, but not the header: an even table that takes in a line of names above the other's start wins.
 */
export function bestOf<Trial extends Regularity>(trials: readonly Trial[]): Trial | undefined {
  const tables = trials.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  const startOf = ({ sample, start }: Trial): number => sample.rowStart(start);
  const isHeaded = (trial: Trial): boolean =>
    trial.startsWhole &&
    trial.share > 0.9 &&
    trial.rows > 1 &&
    trial.sample.width(trial.start) === trial.width &&
    (startOf(trial) < startOf(tables[0]) || tables[0].sample.width(tables[0].start) === 1);
  return tables.find(isHeaded) ?? tables[0];
}
