import { TabularError } from '../errors/tabular-error.js';
import { concat } from '../text/utf8.js';
import type { TabularChunk } from './source.js';

/** Gzip is fed this much at a time. It may grow a thousandfold, and platforms do not hold back its output. */
const SLICE = 1 << 14;

type Pull = () => Promise<TabularChunk | undefined>;

/** The chunks that `pull` gives, unpacked if they start with gzip's mark. `onGzip` is called once they are found to. */
export async function* unpacked(
  pull: Pull,
  onGzip: () => void,
  source: string | undefined,
): AsyncGenerator<TabularChunk> {
  let head: Uint8Array = new Uint8Array(0);
  let chunk = await pull();
  while (typeof chunk === 'object' && head.length + chunk.length < 2) {
    head = concat(head, chunk);
    chunk = await pull();
  }
  if (typeof chunk === 'object' && head.length) [head, chunk] = [head.subarray(0, 0), concat(head, chunk)];
  if (typeof chunk === 'object' && chunk[0] === 0x1f && chunk[1] === 0x8b) {
    onGzip();
    return yield* gunzipped(chunk, pull, source);
  }
  if (head.length) yield head;
  for (; chunk !== undefined; chunk = await pull()) yield chunk;
}

/**
 * How many bytes go into one write. Node drops what follows zeros after a member within a write, and refuses it in the
 * next, so a write ends before what may be such a member. Bun refuses the zeros, and drops the output of their write,
 * so they go into one of their own.
 */
function sliceLength(bytes: Uint8Array): number {
  const slice = bytes.subarray(0, SLICE);
  let at = 0;
  do at = slice.indexOf(0x1f, at + 1);
  while (at > 0 && slice[at - 1]);
  if (at < 0) at = slice.length;
  let end = at;
  while (slice[end - 1] === 0) end--;
  return end || at;
}

/** Node's timers take a millisecond, which is longer than a slice takes to unpack. */
const nextTurn = (): Promise<void> =>
  new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));

async function* gunzipped(
  first: Uint8Array,
  pull: Pull,
  source: string | undefined,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const output: Uint8Array[] = [];
  let rest: TabularChunk | undefined = first;
  let failure: { error: unknown } | undefined;
  let isOver = false;
  let pieces = 0;
  let wake = (): void => {};

  const fail = (cause: unknown): void => {
    failure ??= {
      error: new TabularError('INVALID_GZIP', 'the gzip data is truncated or damaged', { source, cause }),
    };
    isOver = true;
    wake();
  };
  // Output is taken as soon as there is any, since a stream that fails drops what it has queued.
  const collect = async (): Promise<void> => {
    try {
      for (let step; !(step = await reader.read()).done; pieces++, wake()) output.push(step.value);
    } catch (cause) {
      fail(cause);
    }
  };
  const feed = async (): Promise<void> => {
    try {
      while (rest?.length === 0) rest = await pull();
      if (typeof rest === 'string')
        throw new TabularError('INVALID_SOURCE', 'text follows the bytes of gzip');
    } catch (error) {
      [failure, rest] = [{ error }, undefined];
    }
    try {
      if (typeof rest !== 'object') {
        await writer.close();
        await collected;
        isOver = true;
        return;
      }
      const slice = Uint8Array.from(rest.subarray(0, sliceLength(rest)));
      rest = rest.subarray(slice.length);
      const before = pieces;
      // Node drops the output of the last write where the data proves truncated, so that write is one byte.
      await writer.write(slice.subarray(0, -1));
      await writer.write(slice.subarray(-1));
      // workerd gives a write's output only in a later turn. It would unpack the whole input before any was counted.
      if (pieces === before) await nextTurn();
    } catch (cause) {
      await collected;
      fail(cause);
    }
  };

  const collected = collect();
  let feeding: Promise<void> | undefined;
  while (output.length || !isOver) {
    if (output.length) {
      yield output.shift()!;
    } else {
      feeding ??= feed().then(() => {
        feeding = undefined;
        wake();
      });
      await new Promise<void>((resolve) => (wake = resolve));
    }
  }
  if (failure) throw failure.error;
}
