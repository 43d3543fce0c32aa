import type { RecordDecoder } from '../../read/record-decoder.js';
import { Slot, SlotKind } from '../../read/slots.js';
import type { Kernel } from '../../scan/kernel.js';
import { spansOf } from '../../scan/window-text.js';
import type { Window } from '../../scan/window.js';
import { utf16Text, utf8Text } from '../../text/strings.js';

/** Decoding this many cells one by one takes about as long as decoding a whole window. */
const CELLS_FOR_A_WINDOW = 128;

/**
 * Spares a reader the decoding of its windows, which takes up to half its time, while packing needs only their bytes.
 * Such a window has no `text` until someone calls `decode` again, and the few cells that are read as strings are
 * decoded one by one. This is put onto a reader from outside, so that programs without columns do not carry it.
 */
export class TextSaver {
  private readonly window: Window;
  private readonly stringFields: readonly number[];
  /** Whether the window was entered without text. Its slots may then not be used to cut strings. */
  private isSaving = false;
  /** How many more cells of the window could be read singly before its text would have paid. */
  private credit = 0;

  constructor(
    private readonly decoder: RecordDecoder<unknown>,
    private readonly kernel: Kernel,
  ) {
    const { cells, read } = decoder;
    const window = (this.window = decoder.stream.window);
    const { decode, fieldText } = window;
    this.stringFields = [...cells.kinds.keys()].filter((field) =>
      [SlotKind.String, SlotKind.GuardedString].includes(cells.kinds[field]),
    );
    window.decode = () => (window.undecoded === this.makeText ? decode.call(window) : this.enter(decode));
    window.fieldText = (field) => {
      this.credit--;
      return window.undecoded ? utf8Text(window.fieldBytes(field)) : fieldText.call(window, field);
    };
    decoder.read = (row) => {
      this.prepareRow();
      return read(row);
    };
  }

  /** Must come before the cells of the current row are read. It sends its strings to their converters. */
  prepareRow(): void {
    this.credit--;
    if (!this.isSaving) return;
    const { words, base, offsets } = this.decoder.cells;
    for (const field of this.stringFields) {
      const at = (base + offsets[field]) << 1;
      words[at] = words[at + 1] = Slot.Deferred;
    }
  }

  /** Takes the place of a window's first `decode`. It goes by what the window before needed. */
  private enter(decode: Window['decode']): void {
    const { window, kernel } = this;
    if (!window.undecoded) return;
    this.isSaving = this.credit > 0;
    this.credit = CELLS_FOR_A_WINDOW;
    if (!this.isSaving) return decode.call(window);
    if (window.escapedCount && window.grammar.simdLineEnds) {
      kernel.run.unescape(window.size, window.escapedCount, window.grammar.quoteEnd);
      window.cook(kernel.cooked);
    }
    window.text = '';
    window.undecoded = this.makeText;
  }

  private readonly makeText = (): void => {
    const { window, kernel } = this;
    this.credit = 0;
    if (kernel.holds(window)) {
      const source = (window.escapedCount ? kernel.cooked : kernel.input).byteOffset;
      window.text = utf16Text(kernel.units, kernel.run.transcode(source, window.size, window.fieldCount) * 2);
      window.spans = kernel.spans;
    } else {
      // The first `decode` came from another reader, which was taking the kernel.
      window.text = utf8Text(window.cooked.subarray(0, window.size));
      window.spans = spansOf(window, window.cooked);
    }
  };
}
