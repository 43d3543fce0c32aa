// Tells apart the objects that converters make. Tags, unlike `instanceof`, hold across realms and polyfills.
import { base16 } from '../../converters/binary.js';
import { tagOf } from '../../converters/refusal.js';

export const isDate = (value: unknown): value is Date => tagOf(value) === 'Date';

export const hexOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  base16.format(new Uint8Array(buffer, byteOffset, byteLength));

/** A `Temporal.Instant` or a `Temporal.ZonedDateTime`. */
export interface ExactTime {
  readonly epochMilliseconds: number;
  toInstant?(): object;
}

export const isExactTime = (value: unknown): value is ExactTime =>
  /Temporal\.(Instant|ZonedDateTime)/.test(tagOf(value));

/** The text of an object that stands for one value, such as a `URL`, a `Big` or a `Temporal.PlainDate`. */
export function ownText(value: object): string | undefined {
  if (Array.isArray(value) || typeof value.toString !== 'function') return undefined;
  const text = String(value.toString());
  return text === `[object ${tagOf(value)}]` ? undefined : text;
}
