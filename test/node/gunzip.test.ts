import { createHash } from 'node:crypto';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Gunzip } from '../../packages/core/src/node/gunzip.js';
import { rows } from './scratch.js';

const SEEDED = { seed: 1952, numRuns: 300 };
const noise = (length: number): Buffer =>
  createHash('shake256', { outputLength: length }).update('seed').digest();

function gunzip(input: Uint8Array, size: number = input.length): { data: Buffer; error?: any } {
  const inflater = new Gunzip('data.gz');
  const chunks: Uint8Array[] = [];
  try {
    for (let start = 0; start < input.length; start += size) {
      for (const chunk of inflater.push(input.subarray(start, start + size))) chunks.push(chunk);
    }
    inflater.finish();
    return { data: Buffer.concat(chunks) };
  } catch (error) {
    return { data: Buffer.concat(chunks), error };
  }
}

test('agrees with zlib at every level, strategy and chunk size', () => {
  const samples = [
    Buffer.alloc(0),
    rows(300),
    noise(3000),
    Buffer.alloc(5000),
    Buffer.concat([rows(50), noise(900), rows(50)]),
  ];
  const options = fc.record({
    level: fc.integer({ min: 0, max: 9 }),
    strategy: fc.integer({ min: 0, max: 4 }),
    memLevel: fc.integer({ min: 1, max: 9 }),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...samples),
      options,
      fc.integer({ min: 1, max: 300 }),
      (data, settings, size) => {
        const result = gunzip(gzipSync(data, settings), size);
        expect([result.error, result.data.equals(data)]).toEqual([undefined, true]);
      },
    ),
    SEEDED,
  );
});

test.each([0, 1, 9])('keeps its history across output buffers at level %i', (level) => {
  const data = Buffer.concat([
    rows(20_000),
    noise(300_000),
    ...Array(20).fill(noise(32_000)),
    Buffer.alloc(600_000),
  ]);
  for (const size of [4099, 1 << 22]) {
    const result = gunzip(gzipSync(data, { level }), size);
    expect([result.error, result.data.equals(data)]).toEqual([undefined, true]);
  }
});

test('reads several members, optional header fields and padding', () => {
  const plain = gzipSync('b');
  const header = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0xyname\0comment\0cc', 'latin1');
  const input = Buffer.concat([gzipSync('a'), gzipSync(''), header, plain.subarray(10), Buffer.alloc(9)]);
  expect(gunzip(input, 1)).toEqual({ data: Buffer.from('ab') });
});

test('delivers all that precedes a cut, wherever it falls', () => {
  const input = gzipSync(rows(60));
  for (let length = 0; length < input.length; length++) {
    const cut = input.subarray(0, length);
    const { data, error } = gunzip(cut);
    expect(error).toMatchObject({
      code: 'INVALID_GZIP',
      message: 'data.gz: the gzip data ends early; the file is truncated',
    });
    expect(String(data)).toBe(String(gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH })));
  }
});

test('a changed byte gives the same data or an error, whatever the chunks', () => {
  const data = rows(100);
  const input = gzipSync(data);
  fc.assert(
    fc.property(fc.nat(input.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
      const changed = Buffer.from(input);
      changed[index] ^= bits;
      const whole = gunzip(changed);
      expect(whole.error ? whole.error.code : whole.data.equals(data)).toBe(
        whole.error ? 'INVALID_GZIP' : true,
      );
      const pieces = gunzip(changed, 3);
      expect([pieces.error?.message, pieces.data.equals(whole.data)]).toEqual([whole.error?.message, true]);
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

test('names what is not gzip', () => {
  expect(gunzip(Buffer.from('a,b\n')).error.reason).toBe('the file is not gzip; remove .gz from its name');
  expect(gunzip(Buffer.concat([gzipSync('a'), Buffer.from('b\n')])).error.reason).toBe(
    'the gzip data is followed by bytes that are not gzip',
  );
});
