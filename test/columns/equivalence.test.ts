import fc from 'fast-check';
import { RunReader } from '../../packages/core/src/addons/columns/run-reader';
import { bytesOf, chunksOf } from '../support/io';
import { expectAsRecords } from './oracle';
import { caseOf } from './tables';
import { useShortStacks } from '../support/stacks';

useShortStacks();

const numRuns = Number(process.env.COLUMNS_RUNS ?? 300);

test('columns have the values, errors and warnings of records, for any model, table and options', () => {
  const read = jest.spyOn(RunReader.prototype, 'read');
  let recordCount = 0;
  let packedCount = 0;
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.integer())), (seed) => {
      const { type, text, options, chunkSizes, batchSize, reset } = caseOf(seed);
      const source = () => {
        reset();
        return chunkSizes ? chunksOf(bytesOf(text), chunkSizes) : text;
      };
      recordCount += expectAsRecords(type, source, options, batchSize);
      for (const { value } of read.mock.results) packedCount += value.rows;
      read.mockClear();
    }),
    { seed: 12, numRuns },
  );
  // Each table is read twice. The property says little unless many of its rows took the fast path.
  expect(packedCount).toBeGreaterThan(recordCount * 0.8);
  expect(recordCount).toBeGreaterThan(numRuns * 50);
}, 600_000);
