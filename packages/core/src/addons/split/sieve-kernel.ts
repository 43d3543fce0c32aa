import type { Kernel } from '../../scan/kernel.js';
import { kernelModule } from './kernel-binary.js';

type Constant =
  | 'ENTRIES'
  | 'MAX_WATCHES'
  | 'SKELETONS'
  | 'TAGS'
  | 'INITIALS'
  | 'REPORT'
  | 'UNKNOWN'
  | 'WATCHES'
  | 'LAST_COLUMNS'
  | 'PATTERN_BYTES';

/** What ../../../assembly/sieve exports, where each is described. */
interface SieveExports extends Record<Constant, { value: number }> {
  outline(limit: number, delimiter: number, quote: number): number;
  findSigns(limit: number, usual: number, hasDates: boolean): void;
  listRows(...parameters: (number | boolean)[]): number;
  listCells(limit: number, columns: number, seesEveryCell: boolean): number;
  checkCells(index: number, count: number, columns: number, quote: number): number;
  passUpTo(at: number): number;
}

/** The entries of `report`, after one that the kernel keeps for itself. */
export const enum Report {
  /** From `listRows`: not 0 where it met a row that it could not pass. */
  IsStopped = 1,
  /** From `passUpTo`. */
  Records,
  Lines,
  /** From `checkCells`: a byte of the cell at which it stopped, and its column. */
  CellAt,
  Column,
  /** The tag of that cell's skeleton, and its place in the table, or -1 where it has none. */
  Tag,
  Entry,
}

const SKELETON_BYTES = 32;

/** The WebAssembly of the sieve, and its tables. */
export class SieveKernel {
  /** Whose tables these are. Several sources may be split at once. */
  owner: symbol | undefined = undefined;
  readonly report: Int32Array;
  readonly initials: Int32Array;
  readonly watches: Uint32Array;
  /** The last columns, those that are watched, and those that are strict. */
  readonly patterns: readonly Uint8Array[];
  private readonly unknown: Uint8Array;
  private readonly skeletons: Uint8Array;
  private readonly tags: Uint32Array;
  private size = 0;

  constructor(
    readonly kernel: Kernel,
    readonly run: SieveExports,
  ) {
    const { buffer } = kernel.run.memory;
    this.report = new Int32Array(buffer, run.REPORT.value, 8);
    this.initials = new Int32Array(buffer, run.INITIALS.value, 1 << 8);
    this.watches = new Uint32Array(buffer, run.WATCHES.value, run.MAX_WATCHES.value);
    const bytes = run.PATTERN_BYTES.value;
    this.patterns = [0, 1, 2].map(
      (index) => new Uint8Array(buffer, run.LAST_COLUMNS.value + index * bytes, bytes),
    );
    this.unknown = new Uint8Array(buffer, run.UNKNOWN.value, SKELETON_BYTES);
    this.skeletons = new Uint8Array(buffer, run.SKELETONS.value, run.ENTRIES.value * SKELETON_BYTES);
    this.tags = new Uint32Array(buffer, run.TAGS.value, run.ENTRIES.value);
  }

  /** The skeleton at which `checkCells` stopped, if that is why it did. */
  get unknownSkeleton(): Uint8Array | undefined {
    const { report } = this;
    return report[Report.Entry] < 0 ? undefined : this.unknown.subarray(0, report[Report.Tag] & 63);
  }

  /** Whether the table must be started again before it takes another. */
  get isFull(): boolean {
    return this.size > this.tags.length * 0.75;
  }

  /** Makes that skeleton known. */
  admit(): void {
    const entry = this.report[Report.Entry];
    this.size++;
    this.tags[entry] = this.report[Report.Tag];
    this.skeletons.set(this.unknown, entry * SKELETON_BYTES);
  }

  forget(): void {
    this.tags.fill(0);
    this.size = 0;
  }
}

let shared: SieveKernel | undefined;

export function sieveKernelFor(kernel: Kernel): SieveKernel {
  if (shared?.kernel !== kernel) {
    const env = { memory: kernel.run.memory as WebAssembly.Memory };
    const { exports } = new WebAssembly.Instance(kernelModule(), { env });
    shared = new SieveKernel(kernel, exports as unknown as SieveExports);
  }
  return shared;
}
