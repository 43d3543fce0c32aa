import { asciiText, copyText, utf16Text } from '../text/strings.js';
import { encoder } from '../text/utf8.js';
import { type Batch, BATCH_UNITS } from './batch.js';
import { kernelModule } from './kernel-binary.js';

type Area = 'PLACES' | 'VALUES' | 'TEXTS' | 'FRAME' | 'UNITS' | 'BYTES';

/** The functions of ../../assembly/write, where each is described. */
interface KernelExports extends Record<Area, { value: number }> {
  memory: { buffer: ArrayBuffer };
  begin(delimiter: number, quote: number, quotesFormulas: boolean): void;
  fill(first: number, end: number): number;
  narrow(count: number): number;
  encode(count: number): number;
}

/** What the kernel has to know of a dialect. */
export interface KernelDialect {
  readonly delimiter: number;
  readonly quote: number;
  readonly quotesFormulas: boolean;
}

/**
 * The one WebAssembly instance for writing. A batch is copied in and out with no call to a user's code in between,
 * and nothing is kept from one batch to the next. So writers are independent, also where one runs within another.
 */
export class WriteKernel {
  private readonly places: Int32Array;
  private readonly values: Float64Array;
  private readonly texts: Uint16Array;
  private readonly textBytes: Uint8Array;
  private readonly frame: Uint16Array;
  private readonly units: Uint16Array;
  private readonly unitBytes: Uint8Array;
  private readonly bytes: Uint8Array;

  constructor(private readonly run: KernelExports) {
    const { buffer } = run.memory;
    this.places = new Int32Array(buffer, run.PLACES.value, BATCH_UNITS / 4);
    this.values = new Float64Array(buffer, run.VALUES.value, BATCH_UNITS / 4);
    this.texts = new Uint16Array(buffer, run.TEXTS.value, BATCH_UNITS / 2);
    this.textBytes = new Uint8Array(buffer, run.TEXTS.value, BATCH_UNITS);
    this.frame = new Uint16Array(buffer, run.FRAME.value, BATCH_UNITS);
    this.units = new Uint16Array(buffer, run.UNITS.value, BATCH_UNITS);
    this.unitBytes = new Uint8Array(buffer, run.UNITS.value, BATCH_UNITS * 2);
    this.bytes = new Uint8Array(buffer, run.BYTES.value, BATCH_UNITS * 3);
  }

  /** Takes in some cells, and the units that stand before and between them. */
  load(batch: Batch, frame: Uint16Array, { delimiter, quote, quotesFormulas }: KernelDialect): void {
    this.places.set(batch.places.subarray(0, batch.count));
    this.values.set(batch.values.subarray(0, batch.count));
    this.frame.set(frame);
    if (batch.text) this.loadText(batch.text);
    this.run.begin(delimiter, quote, quotesFormulas);
  }

  /** Spells the next cells. Gives the units that the cells have taken since `load`. */
  fill(first: number, end: number): number {
    return this.run.fill(first, end);
  }

  /** The frame with its cells, until the next call. */
  filled(count: number): Uint16Array {
    return this.units.subarray(0, count);
  }

  /** The UTF-8 of at most `BATCH_UNITS` units. */
  encode(units: Uint16Array): Uint8Array {
    this.units.set(units);
    // `slice` would first fill its copy with zeros.
    return new Uint8Array(this.bytes.subarray(0, this.run.encode(units.length)));
  }

  /** The string of at most `BATCH_UNITS` units. */
  textOf(units: Uint16Array): string {
    const count = units.length;
    this.units.set(units);
    return this.run.narrow(count) ? asciiText(this.bytes, count) : utf16Text(this.unitBytes, count * 2);
  }

  /** Only Node copies any string natively. Elsewhere ASCII can go by way of UTF-8, and the rest takes a loop. */
  private loadText(text: string): void {
    if (copyText(text, this.textBytes, 0)) return;
    const { texts } = this;
    const ascii = this.bytes.subarray(0, text.length);
    if (encoder.encodeInto(text, ascii).read === text.length) return texts.set(ascii);
    for (let index = 0; index < text.length; index++) texts[index] = text.charCodeAt(index);
  }
}

let kernel: WriteKernel | null | undefined;

/** The kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function writeKernel(): WriteKernel | undefined {
  if (kernel === undefined) {
    try {
      const { exports } = new WebAssembly.Instance(kernelModule());
      kernel = new WriteKernel(exports as unknown as KernelExports);
    } catch {
      kernel = null;
    }
  }
  return kernel ?? undefined;
}
