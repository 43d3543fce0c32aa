import { posix } from 'node:path';

/**
 * The source of a module that holds a WebAssembly binary as printable text, for `bytesOfText` in src/text to read.
 * Base64 spells a byte differently at each of three places, which hides repeats from gzip and costs a quarter more.
 */
export function kernelModule(binary, folder) {
  const spell = (byte) => ['', '|', '}'][Math.floor(byte / 88)] + String.fromCharCode(36 + (byte % 88));
  const text = JSON.stringify(Array.from(binary, spell).join(''));
  return `// Built from packages/core/assembly by \`npm run build\`.
import { bytesOfText } from '${posix.relative(folder, 'text/binary-text.js')}';

/** @internal */
export const kernelModule = (): WebAssembly.Module => new WebAssembly.Module(bytesOfText(${text}));
`;
}
