import { deepStrictEqual, throws } from 'node:assert';
import fc from 'fast-check';
import { handlers, inferDialect, stringify, TabularError } from 'tabulon';
import {
  anyHandler,
  awkwardBytes,
  awkwardText,
  chunkSizes,
  readOptions,
  Sample,
  samples,
  sampleTable,
} from '../properties/arbitraries';
import { bytesOf, chunksOf, outcomeOf } from '../support/io';

const written = samples.map((records) => stringify(Sample, records));
const rows = fc
  .array(fc.array(awkwardText(), { minLength: 1, maxLength: 5 }))
  .map((table) => stringify(handlers.array(), table));
const encoded = fc
  .tuple(
    fc.oneof(written, written, rows, sampleTable),
    fc.constantFrom('utf8', 'utf8', 'utf8', 'utf8', 'latin1', 'utf16le'),
  )
  .map(([text, encoding]) =>
    Uint8Array.from(Buffer.from(encoding === 'utf16le' ? `\ufeff${text}` : text, encoding as BufferEncoding)),
  );

const mutations = {
  insert: (bytes, at, _, piece) => [bytes.subarray(0, at), piece, bytes.subarray(at)],
  remove: (bytes, at, count) => [bytes.subarray(0, at), bytes.subarray(at + (count % 9))],
  replace: (bytes, at, count) => [bytes.subarray(0, at), Uint8Array.of(count), bytes.subarray(at + 1)],
  repeat: (bytes, at, count) => [
    bytes.subarray(0, at),
    ...new Array(count).fill(bytes.subarray(at, at + 70)),
    bytes.subarray(at),
  ],
  // Pushes the rest to the edge of a window.
  pad: (bytes, at, count) => [
    bytes.subarray(0, at),
    Buffer.alloc(count % 8 ? count : Math.max(0, 65536 - at - (count >> 4)), 'x'),
    bytes.subarray(at),
  ],
  truncate: (bytes, at) => [bytes.subarray(0, at)],
};

const mutated = fc
  .tuple(
    fc.oneof(encoded, encoded, awkwardBytes),
    fc.array(fc.tuple(fc.constantFrom(...Object.values(mutations)), fc.nat(), fc.nat(255), awkwardText(2)), {
      maxLength: 4,
    }),
  )
  .map(([start, steps]) =>
    steps.reduce(
      (bytes, [mutate, at, count, piece]) =>
        Uint8Array.from(Buffer.concat(mutate(bytes, at % (bytes.length + 1), count, bytesOf(piece)))),
      start,
    ),
  );

/** Mutated input gives records or a TabularError, the same from both scanners and in any chunks. */
export const mutationProperty = fc.property(
  anyHandler,
  mutated,
  fc.oneof(fc.constant({}), readOptions),
  chunkSizes,
  (type, bytes, given, sizes) => {
    const isUtf32 = /^(?:fffe0000|0000feff)/.test(Buffer.from(bytes.subarray(0, 4)).toString('hex'));
    if (isUtf32) throws(() => inferDialect(bytes), { code: 'INVALID_ENCODING' });
    else inferDialect(bytes);
    const options = { ...given, take: undefined };
    let expected;
    try {
      expected = outcomeOf(type, bytes, { ...options, scanner: 'scalar' });
    } catch (error) {
      return error instanceof TabularError && error.code === 'INVALID_OPTION';
    }
    deepStrictEqual(outcomeOf(type, bytes, options), expected);
    deepStrictEqual(outcomeOf(type, chunksOf(bytes, sizes), options), expected);
    return true;
  },
);
