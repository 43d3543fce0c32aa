import type { AnyContext } from '../column.js';
import { cellError } from '../refusal.js';

const DEFAULT_MAX_DIGITS = 4096;

/** Refuses a number of `count` digits before they are spelled out: `1e999999999` is short, but its value is not. */
export function checkDigits(text: string, count: number, context: AnyContext): void {
  const limit = context?.maxDigits ?? DEFAULT_MAX_DIGITS;
  if (count <= limit) return;
  throw cellError('LIMIT_EXCEEDED', text, `has more than ${limit} digits; raise \`limits.bigintDigits\``);
}
