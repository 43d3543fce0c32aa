import { FieldAppender, type FieldWriter } from '../fields/field-appender.js';
import { FieldCursor, type FieldReader } from '../fields/field-cursor.js';
import type { RecordHandler } from '../model/handler.js';
import { invalidOption, isTexts, refuseOptions } from '../options/settings.js';
import { TITLE_SEARCH } from '../plan/titles.js';
import type { ReadingHandler } from '../read/binding.js';
import type { WritingHandler } from '../write/binding.js';

/** How to read and write one record, field by field. Either function may be left out. */
export interface HandlerDefinition<T> {
  /** What messages call the record. Default: `'the handler'`. */
  readonly name?: string;
  /** The header to write. With one, the `header` option defaults to `true`, and `reader.headers` has the input's. */
  readonly header?: readonly string[];
  /** Reads a record, starting before its first field. What it throws makes the record a bad one. */
  read?(reader: FieldReader): T;
  /** Writes the fields of a record. */
  write?(writer: FieldWriter, record: T): void;
}

/**
 * Makes a handler from functions on fields. Pass it as a type, or register it for a class.
 *
 * @example
 * ```ts
 * const point = defineHandler<[number, number]>({
 *   read: (reader) => [reader.read(converters.float64), reader.read(converters.float64)],
 *   write: (writer, point) => point.forEach((value) => writer.writeField(value, converters.float64)),
 * });
 * ```
 */
export function defineHandler<T>(definition: HandlerDefinition<T>): RecordHandler<T> {
  if (typeof definition !== 'object' || !definition || !isTexts(definition.header ?? []))
    throw invalidOption(
      'defineHandler takes { read, write, header }, where the header is an array of strings',
    );
  const { name = 'the handler', header: names } = definition;
  const handler: ReadingHandler<T> & WritingHandler<T> = { name };

  if (definition.read) {
    handler.openReader = (settings) => {
      refuseOptions(settings, name, 'columns', 'reuse');
      return {
        header: settings.header ?? !!names,
        titleSearch: TITLE_SEARCH,
        bind(header) {
          let cursor: FieldCursor | undefined;
          return {
            fields: [],
            width: header?.names.length,
            read({ stream, row, recordOffset }) {
              cursor ??= new FieldCursor(stream, header?.names);
              cursor.moveTo(row, row + recordOffset);
              return definition.read!(cursor);
            },
          };
        },
      };
    };
  }
  if (definition.write) {
    handler.openWriter = (line) => {
      refuseOptions(line.settings, name, 'columns');
      if (line.settings.header && !names)
        throw invalidOption(`option header is set, but ${name} has no names to write`);
      const fields = new FieldAppender(line);
      return {
        names: () => names,
        write(record) {
          definition.write!(fields, record);
          return line.column;
        },
      };
    };
  }
  return handler;
}
