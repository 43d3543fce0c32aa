import { posix } from 'node:path';

/** The digits of `bytesOfText`, from the most frequent in minified code to the least, and then those that need an escape. */
const DIGITS = [
  ...'etisnr.=()o, alhcudf;:{&m?0gpw[]1!y+>vb-2<Dk$C`/ExSA*IN3OLT4MU8q6F5_jRz9BP\'^VWQZGH7JKXY%#@"\\',
];

/** Gives the most frequent bytes the most frequent digits, as gzip has one code for this text and the code around it. */
function textOf(binary) {
  const counts = new Array(256).fill(0);
  for (const byte of binary) counts[byte]++;
  const ranked = [...counts.keys()].sort((first, second) => counts[second] - counts[first]);
  const inOrder = DIGITS.toSorted();
  const inFull = (byte) => '|}~'[Math.floor(byte / DIGITS.length)] + inOrder[byte % DIGITS.length];
  const table = inOrder.map((digit) => inFull(ranked[DIGITS.indexOf(digit)]));
  return [...table, ...Array.from(binary, (byte) => DIGITS[ranked.indexOf(byte)] ?? inFull(byte))].join('');
}

/**
 * The source of a module that holds a WebAssembly binary as printable text, for `bytesOfText` in src/text to read.
 * Base64 spells a byte differently at each of three places, which hides repeats from gzip and costs a quarter more.
 */
export function kernelModule(binary, folder) {
  const text = JSON.stringify(textOf(binary));
  return `// Built from packages/core/assembly by \`npm run build\`.
import { bytesOfText } from '${posix.relative(folder, 'text/binary-text.js')}';

/** @internal */
export const kernelModule = (): WebAssembly.Module => new WebAssembly.Module(bytesOfText(${text}));
`;
}
