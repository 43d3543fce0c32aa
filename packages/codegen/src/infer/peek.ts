/** One more than `inferDialect` looks at, so that it can tell a cut sample from a whole file. */
const HEAD_BYTES = (1 << 16) + 1;

/** Takes the start of a source, which may be a pipe, and gives the whole of it back. */
export async function peek(
  source: AsyncIterable<Uint8Array>,
): Promise<[Uint8Array, AsyncIterable<Uint8Array>]> {
  const iterator = source[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size < HEAD_BYTES;) {
    const { done, value } = await iterator.next();
    if (done) break;
    chunks.push(value);
    size += value.length;
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [Buffer.concat(chunks).subarray(0, HEAD_BYTES), whole()];
}
