/** The methods of Node's `Buffer` that copy between strings and bytes. They work on any `Uint8Array`. */
interface BufferMethods {
  latin1Slice?(this: Uint8Array, start: number, end: number): string;
  ucs2Slice?(this: Uint8Array, start: number, end: number): string;
  ucs2Write?(this: Uint8Array, text: string, start: number, length: number): number;
}

// Looked up, not imported: they are several times faster than TextDecoder, but only Node has them.
const native: BufferMethods = /* @__PURE__ */ (() => {
  const methods = (globalThis as { Buffer?: { prototype: BufferMethods } }).Buffer?.prototype;
  try {
    const probe = Uint8Array.of(65, 0);
    return methods?.latin1Slice?.call(probe, 0, 1) === 'A' && methods.ucs2Slice?.call(probe, 0, 2) === 'A'
      ? methods
      : {};
  } catch {
    return {};
  }
})();

let utf8: TextDecoder | undefined;
let utf16: TextDecoder | undefined;

/** Decodes UTF-8, and throws where it is invalid. */
export function utf8Text(bytes: Uint8Array): string {
  return (utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(bytes);
}

/** The string of the first `size` bytes, which are ASCII. */
export function asciiText(bytes: Uint8Array, size: number): string {
  return native.latin1Slice ? native.latin1Slice.call(bytes, 0, size) : utf8Text(bytes.subarray(0, size));
}

/** The string of the first `size` bytes, which are well-formed UTF-16LE. */
export function utf16Text(bytes: Uint8Array, size: number): string {
  if (native.ucs2Slice) return native.ucs2Slice.call(bytes, 0, size);
  return (utf16 ??= new TextDecoder('utf-16le', { ignoreBOM: true })).decode(bytes.subarray(0, size));
}

/** Copies a string into bytes as UTF-16LE. Gives `false` where there is no way that beats a loop. */
export function copyText(text: string, bytes: Uint8Array, start: number): boolean {
  return !!native.ucs2Write?.call(bytes, text, start, text.length * 2);
}

/** V8 keeps a whole window of input alive for a slice of 13 or more characters. Joining and cutting again makes a copy. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

export const LONE_SURROGATE = /[\ud800-\udfff]/u;

/** Whether a string is free of unpaired surrogates, which no encoding can hold. */
export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}
