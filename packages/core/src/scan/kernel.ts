import { kernelModule } from './kernel-binary.js';
import { Row, type Window } from './window.js';

/** The most bytes that a window in the kernel's memory may have. */
export const KERNEL_BYTES = 1 << 16;

type Area =
  'PROGRESS' | 'INPUT' | 'COOKED' | 'UNITS' | 'BOUNDS' | 'SPANS' | 'ROWS' | 'ESCAPED' | 'SLOTS' | 'DISTINCT';

/** The functions of ../../assembly, where each is described. */
interface KernelExports extends Record<Area, { value: number }> {
  memory: { buffer: ArrayBuffer };
  scan(...parameters: number[]): number;
  unescape(size: number, count: number, quote: number): void;
  checkText(source: number, size: number): number;
  transcode(source: number, size: number, fields: number): number;
  gather(field: number, endField: number, width: number, nullLengths: number, keepsSpans: boolean): number;
  guardStrings(size: number, source: number): number;
  convertNumbers(
    size: number,
    source: number,
    sign: number,
    decimals: number,
    least: number,
    most: number,
  ): void;
  convertDates(size: number, source: number): void;
  convertBooleans(size: number, source: number): void;
  poolStrings(size: number, source: number, firstId: number): number;
}

/**
 * The one WebAssembly instance. The reader that scanned last reads its index straight from this memory; when
 * another needs it, the first is handed copies. So readers are independent, and one alone copies nothing.
 */
export class Kernel {
  readonly progress: Int32Array;
  readonly input: Uint8Array;
  readonly cooked: Uint8Array;
  readonly units: Uint8Array;
  readonly bounds: Int32Array;
  readonly spans: Int32Array;
  readonly slotWords: Int32Array;
  readonly slotNumbers: Float64Array;
  readonly distinct: Int32Array;
  private readonly rows: Int32Array;
  private readonly escaped: Int32Array;
  private deferredCount = 0;

  /** The window whose bytes and index are in memory. */
  private holder: Window | undefined = undefined;
  /** Tells whoever reads the slots that they are about to be overwritten. */
  onSlotsLost: (() => void) | undefined = undefined;

  constructor(readonly run: KernelExports) {
    const { buffer } = run.memory;
    const words = (area: Area, each: number): Int32Array =>
      new Int32Array(buffer, run[area].value, (KERNEL_BYTES + 2) * each);
    this.progress = new Int32Array(buffer, run.PROGRESS.value, 4);
    this.input = new Uint8Array(buffer, run.INPUT.value, KERNEL_BYTES);
    this.cooked = new Uint8Array(buffer, run.COOKED.value, KERNEL_BYTES);
    this.units = new Uint8Array(buffer, run.UNITS.value, KERNEL_BYTES * 2);
    this.bounds = words('BOUNDS', 2);
    this.spans = words('SPANS', 2);
    this.rows = words('ROWS', Row.Size);
    this.escaped = words('ESCAPED', 1);
    this.distinct = words('DISTINCT', 1);
    this.slotWords = words('SLOTS', 4);
    this.slotNumbers = new Float64Array(buffer, run.SLOTS.value, this.slotWords.length / 2);
  }

  /** Copies in the first `size` bytes of an empty window, whose index is then built in this memory. */
  load(window: Window, size: number): void {
    if (this.holder !== window) this.evict();
    this.holder = window;
    this.input.set(window.bytes.subarray(0, size));
    window.bounds = this.bounds;
    window.rows = this.rows;
    window.escaped = this.escaped;
  }

  /** The slots, with a deferred one in the second half for each field. Memory costs time when it is first touched. */
  slotsFor(fieldCount: number): Int32Array {
    const { slotWords, deferredCount } = this;
    const half = slotWords.length >> 1;
    if (fieldCount <= deferredCount) return slotWords;
    this.deferredCount = fieldCount;
    return slotWords.fill(-1, half + deferredCount * 2, half + fieldCount * 2);
  }

  holds(window: Window): boolean {
    return this.holder === window;
  }

  /** Hands the holder copies of what it has in this memory. */
  evict(): void {
    const window = this.holder;
    if (!window) return;
    window.decode();
    const shared = window.spans === window.bounds;
    window.bounds = window.bounds.slice(0, window.fieldCount * 2);
    window.spans = shared ? window.bounds : window.spans.slice(0, window.fieldCount * 2);
    window.rows = window.rows.slice(0, (window.rowCount + 1) * Row.Size);
    window.escaped = window.escaped.slice(0, window.escapedCount);
    this.onSlotsLost?.();
    this.holder = this.onSlotsLost = undefined;
  }

  /** Forgets a window that is no longer read. */
  release(window: Window): void {
    if (this.holder === window) this.holder = this.onSlotsLost = undefined;
  }
}

let kernel: Kernel | null | undefined;

/** The kernel, or `undefined` where WebAssembly or its SIMD is missing or forbidden. */
export function sharedKernel(): Kernel | undefined {
  if (kernel === undefined) {
    try {
      kernel = new Kernel(new WebAssembly.Instance(kernelModule()).exports as unknown as KernelExports);
    } catch {
      kernel = null;
    }
  }
  return kernel ?? undefined;
}
