import { type FormatOptions, handlers, inferDialect, readRecords, TabularError } from 'tabulon';

/** A title takes no more lines than this. */
const MAX_TITLE_ROWS = 20;

interface SampleRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** The sample as UTF-8 or UTF-16, which is all that `inferDialect` knows. */
function decoded(sample: Uint8Array, { encoding }: FormatOptions): string | Uint8Array {
  return encoding ? new TextDecoder(encoding).decode(sample, { stream: true }) : sample;
}

function rowsOf(sample: string | Uint8Array, options: FormatOptions): SampleRow[] {
  const reader = readRecords(handlers.array(), sample, {
    ...options,
    header: false,
    quotes: 'lenient',
    take: 200,
    onError: () => {},
  });
  return Array.from(reader, (cells) => ({ cells, line: reader.line! }));
}

/** How many lines of titles and export details stand above a header that plainly is one. */
function countTitleLines(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  const filled = ({ cells }: SampleRow): number => cells.filter((cell) => cell.trim()).length;
  const isTitle = (row: SampleRow): boolean =>
    row.cells.length === width ? width > 2 && filled(row) < 2 : filled(row) < Math.max(2, width - 1);

  const index = rows.findIndex((row) => !isTitle(row));
  if (width < 2 || count < 2 || index < 1 || index > MAX_TITLE_ROWS) return 0;
  const { cells, line } = rows[index];
  const names = cells.filter((cell) => /^\P{N}*\p{L}/u.test(cell)).length;
  return cells.length === width && names >= Math.min(filled(rows[index]), Math.max(2, width / 2))
    ? line - 1
    : 0;
}

/**
 * Finds what a reader without a model would not: another quote or escape, a rare delimiter, and lines above the
 * header. What is `given` stands.
 */
export function findDialect(head: Uint8Array, given: FormatOptions): FormatOptions {
  if (given.lineTerminator || given.comment || given.skipLines || given.quote === null) return given;
  try {
    const sample = decoded(head, given);
    const { delimiter, quote, escape, skipLines } = inferDialect(sample, {
      delimiters: given.delimiter ? [given.delimiter] : undefined,
      quotes: given.quote ? [given.quote] : undefined,
    });
    const options = { ...(quote !== '"' && { quote }), ...(escape !== quote && { escape }), ...given };
    const rows = rowsOf(sample, { ...options, delimiter, skipLines });
    const titleLines = given.header === false || given.skipLines === 0 ? 0 : countTitleLines(rows);
    if (titleLines) return { ...options, delimiter, skipLines: titleLines };
    // Spaces and colons also divide names and times evenly, so they count only above rows that hold numbers.
    const isRare = !',;\t|'.includes(delimiter) && rows[0]?.cells.length > 1;
    const isTable = !' :'.includes(delimiter) || rows[1]?.cells.some((cell) => /^-?\d*\.?\d+$/.test(cell));
    return isRare && isTable ? { ...options, delimiter } : options;
  } catch (error) {
    // Reading the file itself will say what is wrong, with its position.
    if (error instanceof TabularError) return given;
    throw error;
  }
}
