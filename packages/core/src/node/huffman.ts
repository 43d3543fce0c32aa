/**
 * A prefix code, looked up by the next bits of input. An entry is a symbol times 16 plus the length of its code;
 * 0 marks bits that start no code.
 */
export class HuffmanTable {
  readonly entries: Uint16Array = new Uint16Array(1 << 15);
  /** Selects the bits that index `entries`. */
  mask: number = 0;

  /** Builds the canonical code for these lengths (RFC 1951, 3.2.2). Gives `false` where there is none. */
  build(lengths: Uint8Array): boolean {
    const counts = new Uint16Array(16);
    for (const length of lengths) counts[length]++;

    const nextCode = new Uint32Array(16);
    let longest = 0;
    let code = 0;
    for (let length = 1; length < 16; length++) {
      nextCode[length] = code;
      code = (code + counts[length]) << 1;
      if (counts[length]) longest = length;
    }
    // A code must use every sequence of bits, unless it has one symbol or none.
    if (code > 1 << 16 || (code < 1 << 16 && longest > 1)) return false;

    this.mask = (1 << longest) - 1;
    this.entries.fill(0, 0, 2);
    lengths.forEach((length, symbol) => {
      if (!length) return;
      for (let index = reverse(nextCode[length]++, length); index <= this.mask; index += 1 << length) {
        this.entries[index] = (symbol << 4) | length;
      }
    });
    return true;
  }
}

/** Codes are stored with their highest bit first, and everything else with its lowest. */
function reverse(code: number, length: number): number {
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return reversed;
}
