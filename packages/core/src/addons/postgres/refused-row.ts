// Finds the row of a batch that the server refused.
import { printable } from '../../errors/excerpt.js';
import { isServerError, type ServerError } from './pool.js';

/** Copies the rows from `start` up to `end`, takes them back, and gives the server's error if there was one. */
export type Trial = (start: number, end: number) => Promise<ServerError | undefined>;

/** The classes of SQLSTATE that tell of the connection, the transaction, rights or resources, and not of a row. */
const NOT_OF_A_ROW = /^(08|0A|25|40|42|53|55|57|58|XX)/;

export function isAboutRow(error: unknown): error is ServerError {
  return isServerError(error) && !NOT_OF_A_ROW.test(error.code);
}

/** What follows the table's name in the context `COPY orders, line 3, column price: "x"`. */
function placeOf({ where = '' }: ServerError, table: string): RegExpExecArray | null {
  const start = `\n${where}`.indexOf(`\nCOPY ${table}, `);
  return start < 0
    ? null
    : /^line (\d+)(?:, column (.+?)(?:: |$))?/.exec(where.slice(start + `COPY ${table}, `.length));
}

export function describeRefusal(error: ServerError, table: string): string {
  const column = placeOf(error, table)?.[2];
  const subject = column ? `the value for the column "${printable(column)}"` : 'the row';
  const detail = error.detail ? ` (${printable(error.detail)})` : '';
  return `PostgreSQL refused ${subject}: ${printable(error.message)}${detail}`;
}

/**
 * The row's index. The server names it, except for a foreign key or an `AFTER` trigger, which are checked at the
 * end, or when it speaks another language. Then it is the row with which the same error first comes.
 */
export async function indexOfRefused(
  error: ServerError,
  table: string,
  rowCount: number,
  tryRows: Trial,
): Promise<number | undefined> {
  const place = placeOf(error, table);
  if (place) return Number(place[1]) - 1;

  let passing = 0;
  let failing = rowCount;
  let firstError = error;
  while (failing - passing > 1) {
    const middle = (passing + failing) >>> 1;
    const outcome = await tryRows(0, middle);
    if (outcome) [failing, firstError] = [middle, outcome];
    else passing = middle;
  }
  // The detail of a failed check lists the row, whose generated values differ between trials.
  const isSame = (other: ServerError | undefined): boolean =>
    other?.message === error.message && (error.code !== '23503' || other.detail === error.detail);
  if (isSame(firstError)) return passing;

  // An earlier row refers to a later one, so it fails without it. A row with a missing parent fails alone too.
  for (let index = passing; index < rowCount; index++) {
    if (isSame(await tryRows(index, index + 1))) return index;
  }
  return undefined;
}
