/** The most units that the kernel takes or gives at once. */
export const BATCH_UNITS = 1 << 17;

/** How the kernel spells a cell. As `Kind` in ../../assembly/write/fill.ts. */
export const enum Kind {
  Text,
  Number,
  /** The date alone at midnight. */
  Date,
  DateTime,
}

/** Cells whose values have been checked, and that wait for the kernel to spell them. */
export class Batch {
  count = 0;
  /** For each cell, where it belongs, in units from the start of the batch, and in the low two bits its kind. */
  places: Int32Array = new Int32Array(8);
  /** For each cell, its number, its time or the length of its text. */
  values: Float64Array = new Float64Array(8);
  /** The texts, end to end. The engine only links them, and copies all at once when the kernel takes them. */
  text = '';
  /** The cells take at most this many units. */
  bound = 0;

  /** `most` bounds the units that the cell takes. It is at least 4, which limits the number of cells too. */
  add(offset: number, kind: Kind, value: number, most: number): void {
    const { count } = this;
    if (count === this.values.length) this.grow();
    this.places[count] = (offset << 2) | kind;
    this.values[count] = value;
    this.count = count + 1;
    this.bound += most;
  }

  offsetOf(cell: number): number {
    return this.places[cell] >> 2;
  }

  /** The number of cells that belong before an offset. */
  countBefore(offset: number): number {
    let { count } = this;
    while (count && this.offsetOf(count - 1) >= offset) count--;
    return count;
  }

  /** Drops the cells that belong at an offset or after it. */
  dropFrom(offset: number): void {
    const kept = this.countBefore(offset);
    let { length } = this.text;
    for (let cell = kept; cell < this.count; cell++)
      if ((this.places[cell] & 3) === Kind.Text) length -= this.values[cell];
    this.text = this.text.slice(0, length);
    this.count = kept;
  }

  clear(): void {
    this.count = this.bound = 0;
    this.text = '';
  }

  private grow(): void {
    const { places, values, count } = this;
    this.places = new Int32Array(count * 8);
    this.values = new Float64Array(count * 8);
    this.places.set(places);
    this.values.set(values);
  }
}
