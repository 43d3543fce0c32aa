import { asciiText, utf16Text, utf8Text } from '../text/strings.js';
import { sequenceLength } from '../text/utf8.js';
import { Byte } from './grammar.js';
import type { Kernel } from './kernel.js';
import { unescapeFields } from './unescape.js';
import type { Window } from './window.js';

/**
 * Resolves a scanned window's escapes and decodes it, once, so that the text of a field is a slice. `kernel` is given
 * where it holds the window. Then the bytes are only checked, and the rest waits for `window.decode()`.
 */
export function decodeWindow(window: Window, kernel: Kernel | undefined): void {
  window.cooked = window.bytes;
  window.spans = window.bounds;
  // The kernel resolves doubled quotes, which changes nothing that its check sees. Other escapes may spell any byte.
  const isResolvedFirst = window.escapedCount > 0 && !window.grammar.simdLineEnds;
  if (isResolvedFirst) {
    unescapeFields(window);
    kernel?.cooked.set(window.cooked);
  }
  const source = isResolvedFirst ? kernel?.cooked : kernel?.input;
  const kind = kernel?.run.checkText(source!.byteOffset, window.size) ?? -1;
  if (kernel && kind >= 0) {
    window.undecoded = () => decodeInKernel(window, kernel, !kind);
    return;
  }
  kernel?.evict();
  if (window.escapedCount && !isResolvedFirst) unescapeFields(window);

  const { size } = window;
  let valid = window.cooked.subarray(0, size);
  try {
    window.text = utf8Text(valid);
  } catch {
    window.text = utf8Text((valid = maskInvalidBytes(window)));
  }
  if (window.text.length < size) window.spans = spansOf(window, valid);
}

function decodeInKernel(window: Window, kernel: Kernel, isAscii: boolean): void {
  const { size, grammar, escapedCount } = window;
  if (escapedCount && grammar.simdLineEnds) {
    kernel.run.unescape(size, escapedCount, grammar.quoteEnd);
    window.cook(kernel.cooked);
  }
  if (isAscii) {
    window.text = asciiText(window.cooked, size);
  } else {
    const source = (escapedCount ? kernel.cooked : kernel.input).byteOffset;
    window.text = utf16Text(kernel.units, kernel.run.transcode(source, size, window.fieldCount) * 2);
    window.spans = kernel.spans;
  }
}

/** Marks each record that is not UTF-8 as at fault, and gives a copy of the window that decodes. */
function maskInvalidBytes(window: Window): Uint8Array {
  const { size, bounds } = window;
  const masked = window.cooked.slice(0, size);
  for (let at = 0, row = 0, field = 0; at < size;) {
    const length = sequenceLength(masked, at, size);
    if (length > 0) {
      at += length;
      continue;
    }
    while (window.rowStart(row + 1) <= at) row++;
    while (bounds[field * 2 + 1] <= at) field++;
    window.addFault(row, { kind: 'encoding', at: bounds[field * 2], column: field - window.firstField(row) });
    masked[at++] = Byte.Filler;
  }
  return masked;
}

/** How many UTF-16 units a byte begins, in two bits for each value of its high four. A branch would often be missed. */
const UNITS = 0x95005555 | 0;

export function spansOf({ bounds, fieldCount }: Window, bytes: Uint8Array): Int32Array {
  const spans = new Int32Array(fieldCount * 2);
  for (let index = 0, at = 0, unit = 0; index < spans.length; index++) {
    for (const end = bounds[index]; at < end; at++) unit += (UNITS >> ((bytes[at] >> 4) * 2)) & 3;
    spans[index] = unit;
  }
  return spans;
}
