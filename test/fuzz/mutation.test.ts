import fc from 'fast-check';
import { seeded } from '../properties/arbitraries';
import { mutationProperty } from './mutation';

test('mutated input gives records or a TabularError, the same from both scanners and in any chunks', () => {
  expect(fc.check(mutationProperty, seeded(300))).toMatchObject({ failed: false, numRuns: 300 });
});
