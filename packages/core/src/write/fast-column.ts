import { nativeOf } from '../converters/native.js';
import { type ColumnSpec, converterOf } from '../model/cell-rules.js';
import type { LineWriter } from './line-writer.js';

/** Which fast path a field may take. The checked ones first make sure that no option has a say about the value. */
export const enum Fast {
  None,
  String,
  CheckedString,
  Float,
  CheckedNumber,
  Boolean,
  Date,
  DateTime,
}

/** A column's fast path, and the values that it must leave alone. */
export class FastColumn {
  constructor(
    readonly fast: Fast,
    /** The numbers or times that might be spelled as one of the `nullValues`. */
    readonly nullLike: readonly number[] = [],
    /** Set where it takes only whole numbers, from `least` to `most`. */
    readonly isWhole: boolean = false,
    readonly least: number = 0,
    readonly most: number = 0,
  ) {}
}

/** Whether no number, date or boolean needs quotes in a dialect, and a field ends in one ASCII character. */
export function isSimpleDialect({ settings, quoting }: LineWriter): boolean {
  const { separator, terminator, escape = '' } = quoting;
  const tokens = separator + terminator + (settings.quote ?? '') + escape + (settings.comment ?? '');
  return separator.length === 1 && settings.quoting !== 'always' && !/[^\0-~]|[\da-z.:+-]/i.test(tokens);
}

function valuesOf(texts: readonly string[], read: (text: string) => number): number[] {
  return texts.map(read).filter((value) => !Number.isNaN(value));
}

/** The fast path of a column in a simple dialect. None of `nullValues` is empty. */
export function fastColumnOf(
  spec: ColumnSpec,
  { settings, existing, legacy }: LineWriter,
  nullValues: readonly string[],
): FastColumn {
  const { trim, escapeFormulas, comment, locale, timeZone } = settings;
  const native = nativeOf(converterOf(spec, settings), 'format');

  switch (native?.kind) {
    case 'string': {
      if (legacy) return new FastColumn(Fast.None);
      const isChecked = trim || escapeFormulas || comment || nullValues.length > 0;
      return new FastColumn(isChecked ? Fast.CheckedString : Fast.String);
    }
    case 'boolean':
      return new FastColumn(Fast.Boolean);
    case 'integer':
      return new FastColumn(Fast.CheckedNumber, valuesOf(nullValues, Number), true, native.min, native.max);
    case 'float': {
      if (locale || existing?.spell) return new FastColumn(Fast.None);
      const nullLike = valuesOf(nullValues, Number);
      return new FastColumn(nullLike.length ? Fast.CheckedNumber : Fast.Float, nullLike);
    }
    case 'date':
      if (locale || timeZone) return new FastColumn(Fast.None);
      return new FastColumn(native.alwaysTime ? Fast.DateTime : Fast.Date, valuesOf(nullValues, Date.parse));
    default:
      return new FastColumn(Fast.None);
  }
}
