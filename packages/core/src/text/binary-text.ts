const FIRST_DIGIT = 32;
const DIGITS = 92;

/**
 * Reads what scripts/kernel-text.mjs writes. Any byte can be spelled in two places, `|`, `}` or `~` and then a digit. The
 * text starts with a table of as many bytes as there are digits, and a digit alone stands for its byte in that table.
 */
export function bytesOfText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_DIGIT;
    bytes[size++] =
      digit < DIGITS ? bytes[digit] : (digit - DIGITS) * DIGITS + text.charCodeAt(++at) - FIRST_DIGIT;
  }
  return bytes.subarray(DIGITS, size);
}
