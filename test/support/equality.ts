import { isDeepStrictEqual } from 'node:util';

/** `toStrictEqual` for large values. Node compares many times faster, so jest is asked only where it sees a difference. */
export function expectStrictEqual(actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toStrictEqual(expected);
}

/** The same for `toEqual`. */
export function expectEqual(actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected)) expect(actual).toEqual(expected);
}
