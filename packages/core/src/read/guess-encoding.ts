import { Utf8Tally } from '../text/utf8.js';

/** Each multi-byte code page, and the letters that everyday text in it is made of. */
const EAST_ASIAN: readonly (readonly [string, RegExp])[] = [
  ['shift_jis', /^(?=.*[ぁ-ヺ])[\u3000-ヿ一-鿿！-～]+$/],
  ['euc-jp', /^(?=.*[ぁ-ヺ])[\u3000-ヿ一-鿿！-～]+$/],
  ['euc-kr', /^[가-힣]+$/],
  ['gbk', /^[\u3000-〿一-鿿！-～]+$/],
  ['shift_jis', /^[一-鿿]+$/],
];

/**
 * Says what a record that is not UTF-8 probably is, and what to do. It only words a message: no guess at an
 * encoding is ever acted on.
 */
export function encodingAdvice(record: Uint8Array): string {
  const bytes = record.subarray(0, 4096);
  let high = 0;
  let adjacent = 0;
  let cyrillic = 0;
  bytes.forEach((byte, at) => {
    if (byte < 0x80) return;
    high++;
    if (bytes[at - 1] >= 0x80 || bytes[at + 1] >= 0x80) adjacent++;
    if (byte >= 0xe0) cyrillic++;
  });
  if (new Utf8Tally().advance(bytes, bytes.length, true) > 0)
    return 'the rest of the line is, so it was damaged or pasted in from windows-1252: correct it there';

  let likely = ['windows-1252'];
  if (adjacent * 2 > high && high > 2) {
    const fitting = EAST_ASIAN.filter(([label, letters]) => letters.test(nonAsciiText(bytes, label))).map(
      ([label]) => label,
    );
    const mostlySmall = cyrillic * 3 > high * 2;
    likely = [...new Set(mostlySmall || !fitting.length ? ['windows-1251', ...fitting] : fitting)].slice(
      0,
      2,
    );
  }
  return `it may be ${likely.join(' or ')}: set encoding or fallbackEncoding, as in encoding: '${likely[0]}'`;
}

function nonAsciiText(bytes: Uint8Array, label: string): string {
  try {
    return new TextDecoder(label).decode(bytes).replace(/\p{ASCII}/gu, '');
  } catch {
    return '';
  }
}
