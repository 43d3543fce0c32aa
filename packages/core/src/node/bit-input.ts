/** Room to read one whole symbol past the end, so that the end is checked once for each symbol. */
const PADDING = 16;

/** Compressed input that has arrived and is not yet used, addressed by the bit. */
export class BitInput {
  bytes: Uint8Array = new Uint8Array(PADDING);
  view: DataView = new DataView(this.bytes.buffer);
  position: number = 0;
  end: number = 0;

  get available(): number {
    return this.end - this.position;
  }

  append(chunk: Uint8Array): void {
    const start = this.position >>> 3;
    const rest = this.bytes.subarray(start, this.end >>> 3);
    const length = rest.length + chunk.length;
    if (length + PADDING > this.bytes.length) {
      this.bytes = new Uint8Array(2 * length + PADDING);
      this.view = new DataView(this.bytes.buffer);
    }
    this.bytes.set(rest);
    this.bytes.set(chunk, rest.length);
    this.bytes.fill(0, length, length + PADDING);
    this.position &= 7;
    this.end = length * 8;
  }

  /** The next 25 bits or more, with zeros past the end. */
  peek(): number {
    return this.view.getInt32(this.position >>> 3, true) >> (this.position & 7);
  }

  /** Takes up to 16 bits. It asks for input, by yielding, until they have arrived. */
  *take(count: number): Generator<undefined, number> {
    while (this.available < count) yield;
    const value = this.peek() & ((1 << count) - 1);
    this.position += count;
    return value;
  }

  alignToByte(): void {
    this.position = (this.position + 7) & ~7;
  }
}
