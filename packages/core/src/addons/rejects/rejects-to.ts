import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { object } from '../../handlers/object.js';
import { dialects } from '../../options/dialects.js';
import type { RejectsLog, WriteOptions } from '../../options/options.js';
import { resolveSettings } from '../../options/settings.js';
import { guardSink } from '../../output/open-sink.js';
import type { NodeSink, TabularSink } from '../../output/sink.js';
import type { RecordWriter } from '../../write/record-writer.js';
import { createWriter } from '../../write/write-records.js';

/** How a rejects file is spelled. The defaults are those of `dialects.excel`, with commas. */
export type RejectsOptions = Pick<
  WriteOptions,
  'delimiter' | 'crlf' | 'bom' | 'encoding' | 'escapeFormulas' | 'leaveOpen'
>;

/** Just under what an Excel cell holds. Text past that spills into a cell that no escape protects. */
const CELL_LENGTH = 32_000;

function fitCell(text: string): string {
  return text.length > CELL_LENGTH ? `${text.slice(0, CELL_LENGTH).replace(/\p{Cs}$/u, '')}…` : text;
}

function describe({ column, field, reason }: TabularError): string {
  const cell = [column && `column ${column}`, field && excerpt(field)].filter(Boolean).join(' ');
  return cell ? `${cell}: ${reason}` : reason;
}

/**
 * Makes the `rejects` option for one reading. Each refused row becomes a record of `line`, `reason` and `row`, its
 * text in the input, while the good rows go on. The sink is closed when reading ends in any way; with no bad row it
 * gets the header alone. Reading waits for the sink, so synchronous reading needs `file(path)`.
 *
 * @example
 * ```ts
 * const books = parse(Book, file('books.csv'), { rejects: rejectsTo(file('books.rejects.csv')) });
 * ```
 */
export function rejectsTo(sink: TabularSink, options?: RejectsOptions): RejectsLog {
  const settings = {
    ...guardSink(sink, options, () => resolveSettings(options, dialects.excel)),
    autoFlush: false,
  };
  let writer: RecordWriter<Record<string, string>> | undefined;
  let isClosed = false;

  const open = (): RecordWriter<Record<string, string>> => {
    if (isClosed) {
      throw new TabularError('INVALID_STATE', 'the rejects log is closed: call rejectsTo for each reading');
    }
    return (writer ??= createWriter(object(['line', 'reason', 'row']), sink, settings));
  };

  // A stream may fail before it is written to, and would then crash the process. A file is opened late, so that a reader
  // that never starts leaves no temporary file.
  if ((sink as Partial<NodeSink> | undefined)?.on) open();

  return {
    add(errors) {
      const { raw = '' } = errors[0];
      const reasons = errors.map(describe);
      if (raw.length > CELL_LENGTH) reasons.unshift(`the row is cut at ${CELL_LENGTH} characters here`);
      open().writeSync({
        line: String(errors[0].line ?? ''),
        reason: fitCell(reasons.join(' | ')),
        row: fitCell(raw),
      });
    },
    flush: (sync) => (sync ? open().flushSync() : open().flush()),
    close(sync) {
      if (isClosed) return undefined;
      const opened = open();
      isClosed = true;
      return sync ? opened.closeSync() : opened.close();
    },
  };
}
