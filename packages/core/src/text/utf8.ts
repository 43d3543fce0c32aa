/** Stands in the byte stream for input that has no UTF-8 form, so that it is refused at its own line. */
export const UNDECODABLE = 0xff;

export const encoder = /* @__PURE__ */ new TextEncoder();
const lenientDecoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Decodes bytes for detection or for a message, where U+FFFD does no harm. */
export function looseText(bytes: Uint8Array, start: number, end: number): string {
  return lenientDecoder.decode(bytes.subarray(start, end));
}

/** The length of the well-formed sequence at `at`; 0 if there is none; -1 if `end` cuts one short. */
export function sequenceLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  let least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let next = at + 1; next < at + length; next++) {
    if (next >= end) return -1;
    if (bytes[next] < least || bytes[next] > most) return 0;
    least = 0x80;
    most = 0xbf;
  }
  return length;
}

/**
 * Weighs whether bytes are UTF-8, by their runs of bytes past ASCII. A run counts as a whole, since two-byte code
 * pages often hold single sequences that are valid by chance.
 */
export class Utf8Tally {
  /** The valid runs less the invalid ones. */
  lead = 0;
  private at = 0;
  private run = 0;

  /** Goes on up to `end`, or until either side leads by `enough`. */
  advance(bytes: Uint8Array, end: number, final: boolean, enough: number = Infinity): number {
    while (this.at < end && Math.abs(this.lead) < enough) {
      const length = sequenceLength(bytes, this.at, end);
      if (length < 0 && !final) break;
      if (length === 1) this.lead += this.run;
      this.run = length === 1 ? 0 : length > 1 && this.run >= 0 ? 1 : -1;
      this.at += Math.max(length, 1);
    }
    return this.lead + this.run;
  }
}

export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Whether `token` stands at `at`: 1 if it does, 0 if not, -1 if it might once the bytes past `end` are known. */
export function tokenAt(
  token: Uint8Array,
  bytes: Uint8Array,
  at: number,
  end: number,
  final: boolean,
): number {
  for (let index = 0; index < token.length; index++) {
    if (at + index >= end) return final ? 0 : -1;
    if (bytes[at + index] !== token[index]) return 0;
  }
  return token.length && 1;
}
