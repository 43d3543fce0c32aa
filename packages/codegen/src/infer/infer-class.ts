import { type FormatOptions, type ReadOptions, TabularError } from 'tabulon';
import { describeClass } from './describe-class.js';
import { surveyFile } from './file-survey.js';
import type { InferredClass } from './inferred-class.js';
import { readStart } from './read-start.js';

/** One more than `inferDialect` looks at, so that it can tell a cut sample from a whole file. */
const HEAD_BYTES = (1 << 16) + 1;

/** Takes the start of a source, which may be a pipe, and gives the whole of it back. */
async function peek(source: AsyncIterable<Uint8Array>): Promise<[Uint8Array, AsyncIterable<Uint8Array>]> {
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

/** Reads a whole source, and describes the class that reads every row of it and loses nothing. */
export async function inferClass(
  name: string,
  source: AsyncIterable<Uint8Array>,
  given: FormatOptions,
  hooks: Pick<ReadOptions, 'name' | 'onProgress'>,
): Promise<InferredClass> {
  const [head, whole] = await peek(source);
  const { format, notes } = readStart(head, given);
  const survey = await surveyFile(whole, format, hooks);
  if (!survey.columns.length) {
    throw new TabularError('MISSING_HEADER', 'the input is empty, so it shows no columns', {
      source: hooks.name,
    });
  }
  return describeClass(name, { ...survey, notes: [...notes, ...survey.notes] });
}
