const FIRST_DIGIT = 36;
const DIGITS = 88;

/** Reads what scripts/kernel-text.mjs writes: a digit for each byte, after a `|` that adds 88 or a `}` that adds 176. */
export function bytesOfText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    if (digit < DIGITS) bytes[size++] += digit;
    else bytes[size] = (digit - DIGITS + 1) * DIGITS;
  }
  return bytes.subarray(0, size);
}
