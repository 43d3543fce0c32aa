// The columns that a caller is given. Each is a few arrays, and holds on to no reader and no input.
import { utf8Text } from '../../text/strings.js';
import type { ColumnBase } from './column-types.js';
import { Gap, type Presence } from './presence.js';

/** How many bytes of strings `toArray` decodes at once. */
const BLOCK_BYTES = 1 << 16;

abstract class AnyColumn implements ColumnBase<unknown> {
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  readonly #gaps: Gap | Uint8Array;

  constructor({ length, nullCount, validity, gaps }: Presence) {
    this.length = length;
    this.nullCount = nullCount;
    this.validity = validity;
    this.#gaps = gaps;
  }

  get(row: number): unknown {
    if (!(Number.isInteger(row) && row >= 0 && row < this.length))
      throw new RangeError(`there is no row ${row} in a column of length ${this.length}; rows count from 0`);
    return this.has(row) ? this.valueAt(row) : this.gapAt(row);
  }

  toArray(): unknown[] {
    const values = new Array<unknown>(this.length);
    for (let row = 0; row < values.length; row++)
      values[row] = this.has(row) ? this.valueAt(row) : this.gapAt(row);
    return values;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (let row = 0; row < this.length; row++) yield this.get(row);
  }

  protected has(row: number): boolean {
    return (this.validity[row >>> 3] & (1 << (row & 7))) !== 0;
  }

  protected gapAt(row: number): null | undefined {
    const gaps = this.#gaps;
    return (typeof gaps === 'number' ? gaps : gaps[row]) === Gap.Null ? null : undefined;
  }

  protected abstract valueAt(row: number): unknown;
}

/** A column whose `values` are just what its records would hold. */
export class Values<Kind, Stored extends ArrayLike<unknown>> extends AnyColumn {
  constructor(
    presence: Presence,
    readonly kind: Kind,
    readonly values: Stored,
  ) {
    super(presence);
  }

  protected valueAt(row: number): unknown {
    return this.values[row];
  }
}

export class Booleans extends Values<'boolean', Uint8Array> {
  protected override valueAt(row: number): boolean {
    return this.values[row] !== 0;
  }
}

export class Dates extends Values<'date', Float64Array> {
  protected override valueAt(row: number): Date {
    return new Date(this.values[row]);
  }
}

export class Dictionary extends AnyColumn {
  readonly kind = 'dictionary';

  constructor(
    presence: Presence,
    readonly dictionary: readonly NonNullable<unknown>[],
    readonly indices: Uint8Array | Uint16Array | Uint32Array,
  ) {
    super(presence);
  }

  protected valueAt(row: number): unknown {
    return this.dictionary[this.indices[row]];
  }
}

export class Strings extends AnyColumn {
  readonly kind = 'string';

  constructor(
    presence: Presence,
    readonly bytes: Uint8Array,
    readonly offsets: Int32Array,
  ) {
    super(presence);
  }

  /** A call of the decoder costs as much as hundreds of bytes, so a block of ASCII is decoded once, and cut. */
  override toArray(): unknown[] {
    const { bytes, offsets, length } = this;
    const values = new Array<unknown>(length);
    for (let row = 0; row < length;) {
      const start = offsets[row];
      let end = row + 1;
      while (end < length && offsets[end + 1] - start <= BLOCK_BYTES) end++;
      const text = utf8Text(bytes.subarray(start, offsets[end]));
      const isAscii = text.length === offsets[end] - start;
      for (; row < end; row++) {
        if (!this.has(row)) values[row] = this.gapAt(row);
        else if (isAscii) values[row] = text.slice(offsets[row] - start, offsets[row + 1] - start);
        else values[row] = this.valueAt(row);
      }
    }
    return values;
  }

  protected valueAt(row: number): string {
    return utf8Text(this.bytes.subarray(this.offsets[row], this.offsets[row + 1]));
  }
}
