import { UnitBuffer } from '../output/unit-buffer.js';
import { encoder } from '../text/utf8.js';
import { Batch, BATCH_UNITS, Kind } from './batch.js';
import type { KernelDialect, WriteKernel } from './kernel.js';

/**
 * Records in a buffer, from which some cells are still missing. Only their delimiters are there, until `settle` has
 * the kernel put them in. Whoever looks at the units, or needs their exact number, settles first.
 */
export class BatchBuffer extends UnitBuffer {
  /** Where the open record starts. What comes before is finished. */
  recordStart = 0;
  private readonly batch = new Batch();
  /** Where the batch starts. Nothing is missing before it. */
  private batchStart = 0;
  /** The most units that a batch may come to. */
  private readonly capacity: number;
  /** The cells of earlier batches. */
  private settledCells = 0;
  /** How far settling and shifting have moved `at`. */
  private moved = 0;
  private scratch = new Uint8Array(0);

  constructor(
    private readonly kernel: WriteKernel | undefined,
    private readonly dialect: KernelDialect,
  ) {
    super();
    this.capacity = kernel ? BATCH_UNITS : 0;
  }

  /** Counts the cells that were left to the kernel. */
  get deferredCells(): number {
    return this.settledCells + this.batch.count;
  }

  /** Counts the units that were written directly. Unlike `at`, it is the same after settling and shifting. */
  get directUnits(): number {
    return this.at - this.moved;
  }

  /**
   * Leaves a cell of at most `most` units to the kernel, and writes its delimiter.
   * Gives `false`, having written nothing, where there is no kernel, or no room in the batch.
   */
  defer(kind: Kind, value: number, most: number): boolean {
    const { at, batch } = this;
    const offset = at - this.batchStart;
    if (offset + batch.bound + most > this.capacity) return false;
    batch.add(offset, kind, value, most);
    this.putUnit(this.dialect.delimiter);
    return true;
  }

  /** The same for a text that is well-formed and not empty. */
  deferText(text: string): boolean {
    if (!this.defer(Kind.Text, text.length, text.length * 2 + 2)) return false;
    this.batch.text += text;
    return true;
  }

  /** Whether the finished records come to `count` units. It settles only where they might. */
  holds(count: number): boolean {
    if (this.recordStart + this.batch.bound < count) return false;
    this.settle();
    return this.recordStart >= count;
  }

  /** Puts in the cells that are missing. */
  settle(): void {
    const { batch, batchStart, kernel } = this;
    if (kernel && batch.count) {
      const frameEnd = batchStart + batch.offsetOf(batch.count - 1);
      const finished = batch.countBefore(this.recordStart - batchStart);
      kernel.load(batch, this.units.subarray(batchStart, frameEnd), this.dialect);
      this.recordStart += kernel.fill(0, finished);
      const added = kernel.fill(finished, batch.count);
      this.reserve(added);
      this.units.copyWithin(frameEnd + added, frameEnd, this.at);
      this.units.set(kernel.filled(frameEnd + added - batchStart), batchStart);
      this.at += added;
      this.moved += added;
      this.settledCells += batch.count;
    }
    batch.clear();
    this.batchStart = this.recordStart;
  }

  /** Takes back the open record. */
  dropRecord(): void {
    this.batch.dropFrom(this.recordStart - this.batchStart);
    this.at = this.recordStart;
  }

  /** Makes the open record a finished one. Half of a batch stays free, so that the next is likely to fit. */
  protected keepRecord(): void {
    this.recordStart = this.at;
    if (this.at - this.batchStart + this.batch.bound > BATCH_UNITS / 2) this.settle();
  }

  /** Gives the first `count` units, which are settled, as a string, and drops them. */
  protected shiftText(count: number): string {
    const { kernel } = this;
    const fits = kernel && count <= BATCH_UNITS;
    const text = fits ? kernel.textOf(this.units.subarray(0, count)) : this.textBetween(0, count);
    this.shift(count);
    return text;
  }

  /** The same as UTF-8. */
  protected shiftUtf8(count: number): Uint8Array {
    const { kernel } = this;
    if (!kernel || count > BATCH_UNITS) return this.encodeText(this.shiftText(count));
    const bytes = kernel.encode(this.units.subarray(0, count));
    this.shift(count);
    return bytes;
  }

  protected override shift(count: number): void {
    super.shift(count);
    this.recordStart -= count;
    this.batchStart -= count;
    this.moved -= count;
  }

  /** `TextEncoder.encode` would go through the text twice, first to measure it. */
  private encodeText(text: string): Uint8Array {
    if (this.scratch.length < text.length * 3) this.scratch = new Uint8Array(text.length * 4);
    return this.scratch.slice(0, encoder.encodeInto(text, this.scratch).written);
  }
}
