import { converters, defineRecord, tryParse } from 'tabulon';
import { bytesOf, chunksOf } from './io';

const { float64, int32, string } = converters;

export const User = defineRecord({ id: int32, name: string }, { name: 'User' });
export const Item = defineRecord({ name: string, price: float64 }, { name: 'Item' });
export const Person = defineRecord({ name: string, city: string }, { name: 'Person' });

/** Records, and errors and warnings as `CODE line`. Both scanners, and bytes that come in small pieces, must agree. */
export function read(type, text, options = {}) {
  const brief = (list) => list.map(({ code, line }) => (line ? `${code} ${line}` : code));
  const [first, ...others] = [
    tryParse<any>(type, text, options),
    tryParse<any>(type, text, { ...options, scanner: 'scalar' }),
    tryParse<any>(type, chunksOf(bytesOf(text), text.length > 5000 ? [1021] : [1, 3]), options),
  ].map(({ records, errors, warnings }) => ({
    records,
    errors: brief(errors),
    warnings: brief(warnings.filter(({ code }) => !code.startsWith('DETECTED'))),
  }));
  expect(others).toEqual([first, first]);
  return first;
}
