import type { InputBuffer } from '../../input/input-buffer.js';
import type { TabularChunk } from '../../input/source.js';
import { Byte } from '../../scan/grammar.js';
import { KERNEL_BYTES } from '../../scan/kernel.js';

/** The start of a line: as a byte of the source, and as an offset in the input once that is UTF-8. */
export interface Landmark {
  readonly byte: number;
  readonly offset: number;
}

/**
 * Finds the byte of the source from which a place can be decoded. In UTF-8 that is a sum. In any other encoding it has
 * the input decoded up to a line end at a time, where no decoder holds anything back, and notes both counts there. It
 * is put onto the input from outside, so that programs which do not split do not carry it.
 */
export class Landmarks {
  /** In order. The first is at or before the start of the window. */
  private readonly marks: Landmark[] = [];
  /** The byte of the source at which the reading began. */
  private origin = 0;
  private chunk: TabularChunk = '';
  private taken = 0;

  /** `spacing` is about how many bytes a part may fetch in vain. */
  constructor(
    private readonly input: InputBuffer,
    spacing: number,
  ) {
    const { push, fill, land } = input;
    input.land = (part, settings) => {
      this.marks.push({ byte: (this.origin = part.start), offset: part.landing!.offset });
      land.call(input, part, settings);
    };
    input.push = (chunk) => {
      this.chunk = chunk;
      this.taken = 0;
      push.call(input, chunk);
    };
    input.fill = (wanted = KERNEL_BYTES) => {
      const line = this.isUtf8 ? 0 : this.lineAfter(Math.min(wanted, spacing));
      if (!fill.call(input, line || wanted)) return false;
      this.taken += line || wanted;
      if (line) this.add({ byte: this.sourceBytes, offset: input.decodedBytes });
      return true;
    };
  }

  /** How far into the source the input has been taken. */
  get sourceBytes(): number {
    return this.origin + this.input.sourceBytes;
  }

  /** The last landmark at or before a row's start in the window. */
  before(offset: number): Landmark {
    const { markLength, plainBytes } = this.input.decoder;
    if (this.isUtf8 || offset <= plainBytes) return { byte: markLength + offset, offset };
    return this.marks.findLast((mark) => mark.offset <= offset) ?? { byte: markLength, offset: 0 };
  }

  private get isUtf8(): boolean {
    return this.input.decoder.encoding === 'utf-8';
  }

  private add(mark: Landmark): void {
    const { marks, input } = this;
    marks.push(mark);
    while (marks.length > 1 && marks[1].offset <= input.offset) marks.shift();
  }

  /** The bytes of the chunk up to the first line end after `least` more, or 0 where it has none. */
  private lineAfter(least: number): number {
    const { chunk, taken } = this;
    const { encoding, markLength } = this.input.decoder;
    if (typeof chunk === 'string' || markLength < 0) return 0;
    const isWide = encoding.startsWith('utf-16');
    const [low, high] = encoding === 'utf-16le' ? [2, 1] : [1, 2];
    for (let end = taken + Math.max(least, 2); end <= chunk.length; end++) {
      const last = chunk[end - low];
      if (last !== Byte.LF && last !== Byte.CR) continue;
      if (!isWide || (!chunk[end - high] && (this.sourceBytes + end - taken) % 2 === 0)) return end - taken;
    }
    return 0;
  }
}
