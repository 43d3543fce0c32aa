/** What a row holds in place of a value. */
export const enum Gap {
  None,
  Null,
  Undefined,
}

/** Which rows of a column have a value, and what the others hold. */
export interface Presence {
  readonly length: number;
  readonly nullCount: number;
  readonly validity: Uint8Array;
  /** What every row without a value holds, or else the `Gap` of each row. */
  readonly gaps: Gap | Uint8Array;
}

export function gapOf(value: unknown): Gap {
  if (value === null) return Gap.Null;
  return value === undefined ? Gap.Undefined : Gap.None;
}

/** The lowest bit of each byte of a word. */
const LOW_BITS = 0x01010101;

/** `gaps` has the `Gap` of each row, and room up to a multiple of eight. Without it, every row has a value. */
export function presenceOf(gaps: Uint8Array | undefined, length: number): Presence {
  const validity = new Uint8Array(Math.ceil(length / 8)).fill(0xff);
  let nullCount = 0;
  let seen = 0;
  if (gaps) {
    gaps.fill(Gap.None, length, validity.length * 8);
    const words = new Int32Array(gaps.buffer, 0, validity.length * 2);
    // Eight rows at a time. One product gathers a bit from each of four bytes in the top byte, and another adds them.
    for (let at = 0; at < validity.length; at++) {
      const first = words[at * 2];
      const second = words[at * 2 + 1];
      const low = (first | (first >> 1)) & LOW_BITS;
      const high = (second | (second >> 1)) & LOW_BITS;
      validity[at] = ~(Math.imul(low | (high << 4), 0x01020408) >>> 24);
      nullCount += Math.imul(low + high, LOW_BITS) >>> 24;
      seen |= first | second;
    }
  }
  if (length % 8) validity[validity.length - 1] &= (1 << (length % 8)) - 1;

  const hasNull = seen & LOW_BITS;
  const hasUndefined = seen & (LOW_BITS << 1);
  const only = hasUndefined ? Gap.Undefined : Gap.Null;
  return { length, nullCount, validity, gaps: hasNull && hasUndefined ? gaps!.slice(0, length) : only };
}
