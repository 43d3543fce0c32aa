/** No more of a pipe is kept than this. */
const MAX_BYTES = 1 << 28;

/** Lets a source that can be read only once be read again from its start, for as long as `isWhole`. */
export class Replay implements AsyncIterable<Uint8Array> {
  private readonly iterator: AsyncIterator<Uint8Array>;
  private readonly kept: Uint8Array[] = [];
  private size = 0;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.iterator = source[Symbol.asyncIterator]();
  }

  get isWhole(): boolean {
    return this.size <= MAX_BYTES;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    yield* [...this.kept];
    for (let step; !(step = await this.iterator.next()).done;) {
      this.size += step.value.length;
      if (this.isWhole) this.kept.push(step.value);
      else this.kept.length = 0;
      yield step.value;
    }
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}
