import { base64 } from '../converters/binary.js';
import { boolean } from '../converters/boolean.js';
import { date } from '../converters/dates/date.js';
import { float64 } from '../converters/numbers/float.js';
import { bigint } from '../converters/numbers/integer.js';
import { tagOf, unwritable } from '../converters/refusal.js';
import { string } from '../converters/string.js';
import { url } from '../converters/url.js';
import type { ColumnSpec } from '../model/cell-rules.js';
import { CellWriter } from './cell-writer.js';
import type { LineWriter } from './line-writer.js';

const TEXT: ColumnSpec = { converter: string };

/** Temporal values spell themselves. Anything else that gets here has no one right text. */
const OTHER: ColumnSpec = {
  converter: {
    parse: String,
    format(value) {
      if (tagOf(value).startsWith('Temporal.')) return String(value);
      throw unwritable(
        value,
        'a string, number, boolean, bigint, Date, URL or bytes; convert it, or use a model',
      );
    },
  },
};

/** The spec for each class of built-in value. */
const SPECS: Readonly<Record<string, ColumnSpec | undefined>> = {
  Number: { converter: float64 },
  Boolean: { converter: boolean },
  BigInt: { converter: bigint },
  Date: { converter: date },
  URL: { converter: url },
  Uint8Array: { converter: base64 },
  Null: { converter: boolean, nullable: true },
};

function specOf(value: unknown): ColumnSpec {
  if (typeof value === 'string') return TEXT;
  return SPECS[typeof value === 'number' ? 'Number' : tagOf(value)] ?? OTHER;
}

/** Writes the cells of rows without a model, each by the default converter of its own type. */
export class PlainCells extends CellWriter {
  /** For each column, its field for each spec that it has met. Most cells have the spec of the one above. */
  private readonly fields: Map<ColumnSpec, number>[] = [];
  private readonly lastSpecs: ColumnSpec[] = [];
  private readonly lastFields: number[] = [];
  private fieldCount = 0;
  /** What `undefined` is written as. A database knows only the one way to have no value. */
  private readonly missing: '' | null;

  constructor(line: LineWriter) {
    super(line);
    this.missing = line.settings.postgres ? null : '';
  }

  cell(position: number, name: string | undefined, given: unknown): void {
    const value = given === undefined ? this.missing : given;
    const spec = specOf(value);
    if (this.lastSpecs[position] !== spec) {
      const fields = (this.fields[position] ??= new Map());
      if (!fields.has(spec)) {
        this.addColumn({ spec, name, position });
        fields.set(spec, this.fieldCount++);
      }
      this.lastSpecs[position] = spec;
      this.lastFields[position] = fields.get(spec)!;
    }
    this.value(this.lastFields[position], value);
  }
}
