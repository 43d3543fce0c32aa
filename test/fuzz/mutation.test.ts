import fc from 'fast-check';
import { converters, defineRecord, handlers, inferDialect, tryParse } from 'tabulon';
import * as sample from '../../packages/core/src/plan/sample';
import { seeded } from '../properties/arbitraries';
import { chunksOf } from '../support/io';
import { mutationProperty } from './mutation';
import { useShortStacks } from '../support/stacks';

useShortStacks();

test('mutated input gives records or a TabularError, the same from both scanners and in any chunks', () => {
  expect(fc.check(mutationProperty, seeded(300))).toMatchObject({ failed: false, numRuns: 300 });
});

test('a sep= line that names a quote names no delimiter', () => {
  expect(inferDialect('sep="\r\n')).toMatchObject({ delimiter: ',', quote: '"' });
});

test('an error before the first byte of a fallback encoding has its offset, however the input is cut', () => {
  const bytes = Buffer.from('a,b\n1\n\xe9,2\n', 'latin1');
  for (const source of [bytes, chunksOf(bytes, [1])]) {
    const { errors } = tryParse(handlers.object(), source, { fallbackEncoding: 'windows-1252' });
    expect(errors.map(({ byteOffset }) => byteOffset)).toEqual([4]);
  }
});

test('the search for a header does bounded work on lines that never end a record', () => {
  const scans = jest.spyOn(sample, 'scanSample');
  const type = defineRecord({ a: converters.string, b: converters.string });
  const { errors } = tryParse(type, 'x,y\\\n'.repeat(500), { escape: '\\', delimiter: ',' });
  expect(errors.map(({ code }) => code)).toEqual(['MISSING_COLUMN']);
  expect(scans.mock.calls.length).toBeGreaterThan(200);
  expect(scans.mock.calls.length).toBeLessThan(2000);
  scans.mockRestore();
});
