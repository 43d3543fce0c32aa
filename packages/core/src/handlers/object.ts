import type { PlainHandler } from '../model/handler.js';
import { invalidOption, isTexts } from '../options/settings.js';
import type { ReadingHandler } from '../read/binding.js';
import { objectReader } from '../read/object-reader.js';
import type { WritingHandler } from '../write/binding.js';
import { objectWriter } from '../write/plain-rows.js';

const NAME = 'handlers.object()';

type Row = Record<string, string>;

/**
 * Objects of strings, keyed by the header. Any name, even `__proto__`, is an ordinary key. Values of any built-in type
 * are written.
 *
 * @param columns The header to write, or to read a file that has none by. Default: the first record's keys.
 * @example
 * ```ts
 * const [{ title }] = parse(handlers.object(), 'author,title\nAusten,Emma\n');
 * ```
 */
export function object(columns?: readonly string[]): PlainHandler<Record<string, string>, object> {
  if (columns && (!isTexts(columns) || new Set(columns).size < columns.length))
    throw invalidOption(`the columns of ${NAME} must be an array of strings that differ`);
  const handler: ReadingHandler<Row> & WritingHandler<Row> = {
    ...objectReader(columns),
    openWriter: (line) => objectWriter(line, columns),
  };
  return handler;
}
