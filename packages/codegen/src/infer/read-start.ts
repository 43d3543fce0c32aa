// The reader's plan finds the table. This only puts what it found into options, and compares the first rows with the rest.
import {
  type FormatOptions,
  handlers,
  inferDialect,
  readRecords,
  TabularError,
  type TabularWarning,
} from 'tabulon';
import { hasUnits, startsWithData } from './first-rows.js';

const SAMPLE_ROWS = 200;

/** The options that a file's start shows it to need, over those that were given, and what to say of them. */
export interface FileStart {
  readonly format: FormatOptions;
  readonly notes: readonly string[];
}

/** The sample as UTF-8 or UTF-16, which is all that `inferDialect` knows. */
function decoded(sample: Uint8Array, { encoding }: FormatOptions): string | Uint8Array {
  return encoding ? new TextDecoder(encoding).decode(sample, { stream: true }) : sample;
}

/** The first rows that hold something, and what the reader made of the sample. */
interface SampleReading {
  readonly rows: readonly { readonly cells: string[]; readonly line: number }[];
  readonly delimiter: string | undefined;
  readonly warnings: readonly TabularWarning[];
}

function readSample(sample: string | Uint8Array, options: FormatOptions): SampleReading {
  const reader = readRecords(handlers.array(), sample, {
    ...options,
    quotes: 'lenient',
    take: SAMPLE_ROWS,
    onError: () => {},
  });
  const rows = Array.from(reader, (cells) => ({ cells, line: reader.line! })).filter(({ cells }) =>
    cells.join('').trim(),
  );
  return { rows, delimiter: reader.dialect?.delimiter, warnings: reader.warnings };
}

/** Adds what a reader does not look for by itself: another quote or escape, and a rare delimiter. */
function withDialect(sample: string | Uint8Array, given: FormatOptions): FormatOptions {
  if (given.lineTerminator || given.comment || given.skipLines || given.quote === null) return given;
  const { delimiter, quote, escape, mergeDelimiters, skipLines } = inferDialect(sample, {
    delimiters: given.delimiter ? [given.delimiter] : undefined,
    quotes: given.quote ? [given.quote] : undefined,
  });
  const options = { ...(quote !== '"' && { quote }), ...(escape !== quote && { escape }), ...given };
  if (',;\t|'.includes(delimiter)) return options;
  const rare = { ...options, delimiter, ...(mergeDelimiters && { mergeDelimiters }) };
  const { rows } = readSample(sample, { ...rare, skipLines, header: false });
  const cells = rows[rows.length >> 1]?.cells ?? [];
  // Single spaces and colons also divide names and times evenly, so they count only in rows that hold numbers.
  const isTable =
    mergeDelimiters || !' :'.includes(delimiter) || cells.some((cell) => /^-?\d*\.?\d+$/.test(cell));
  return cells.length > 1 && isTable ? rare : options;
}

function describeStart(sample: string | Uint8Array, given: FormatOptions): FileStart {
  let format = withDialect(sample, given);
  if (given.header === false) return { format, notes: [] };

  const notes: string[] = [];
  const { delimiter, warnings } = readSample(sample, { ...format, header: true });
  const titles = warnings.filter(
    ({ code, message }) => code === 'SKIPPED_LINE' && /comes before(?!.*"sep=)/i.test(message),
  );
  const lastTitle = titles.at(-1)?.line;
  if (lastTitle) format = { ...format, delimiter, skipLines: lastTitle };
  const { rows } = readSample(sample, { ...format, delimiter, header: false });
  if (lastTitle) {
    format = { ...format, skipLines: rows[0].line - 1 };
    notes.push(`The header was found on line ${rows[0].line}.`);
  }
  const cells = rows.map((row) => row.cells);
  if (cells.flat().some((cell) => /^="[^"]*"$/.test(cell))) {
    format = { ...format, escapeFormulas: true };
    notes.push('Cells such as ="00501" are read as the text within.');
  }
  if (given.header === undefined && startsWithData(cells)) {
    format = { ...format, header: false };
    notes.push(
      'The first row is like the others, so it is read as data. If it is the header, infer with --header.',
    );
  } else if (hasUnits(cells.slice(1))) {
    notes.push(
      `Line ${rows[1].line} looks like a row of units, which keeps its columns text. For their types, infer without that line, and read with skip: 1.`,
    );
  }
  return { format, notes };
}

export function readStart(head: Uint8Array, given: FormatOptions): FileStart {
  try {
    return describeStart(decoded(head, given), given);
  } catch (error) {
    // Reading the file itself will say what is wrong, with its position.
    if (error instanceof TabularError) return { format: given, notes: [] };
    throw error;
  }
}
