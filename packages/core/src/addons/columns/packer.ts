import type { Kernel } from '../../scan/kernel.js';
import { kernelModule } from './kernel-binary.js';

type Constant =
  'VALUES' | 'ENDS' | 'GAPS' | 'DEFERRED_ROWS' | 'HAS_GAPS' | 'SPELLINGS' | 'SPELLINGS_BYTES' | 'MAX_ROWS';

type Pack = (field: number, width: number, count: number, empty: number, ...more: number[]) => number;

type Take = (field: number, width: number, count: number, source: number, ...rule: number[]) => number;

/** The functions of ../../../assembly/pack, where each is described. */
type PackerExports = Record<Constant, { value: number }> &
  Record<'packNumbers' | 'packBooleans' | 'packStrings' | 'packCodes' | 'listCells', Pack> &
  Record<'takeShortNumbers' | 'takeNumbers' | 'takeDates' | 'takeBooleans', Take> & {
    packPlainStrings(
      field: number,
      width: number,
      count: number,
      source: number,
      base: number,
      usual: number,
    ): void;
  };

/** The WebAssembly that turns a reader's cells into pieces of columns. A piece lasts until the next call. */
export class Packer {
  readonly maxRows: number;
  readonly numbers: Float64Array;
  readonly codes: Int32Array;
  readonly bytes: Uint8Array;
  readonly ends: Int32Array;
  readonly gaps: Uint8Array;
  readonly hasGaps: Int32Array;
  readonly deferredRows: Uint16Array;
  readonly spellings: Uint8Array;

  constructor(
    readonly kernel: Kernel,
    readonly run: PackerExports,
  ) {
    const { buffer } = kernel.run.memory;
    const rows = (this.maxRows = run.MAX_ROWS.value);
    this.numbers = new Float64Array(buffer, run.VALUES.value, rows);
    this.codes = new Int32Array(buffer, run.VALUES.value, rows);
    this.bytes = new Uint8Array(buffer, run.VALUES.value, kernel.input.length);
    this.ends = new Int32Array(buffer, run.ENDS.value, rows);
    this.gaps = new Uint8Array(buffer, run.GAPS.value, rows);
    this.hasGaps = new Int32Array(buffer, run.HAS_GAPS.value, 1);
    this.deferredRows = new Uint16Array(buffer, run.DEFERRED_ROWS.value, rows);
    this.spellings = new Uint8Array(buffer, run.SPELLINGS.value, run.SPELLINGS_BYTES.value);
  }
}

let packer: Packer | undefined;

export function packerFor(kernel: Kernel): Packer {
  if (packer?.kernel !== kernel) {
    const env = { memory: kernel.run.memory as WebAssembly.Memory };
    const { exports } = new WebAssembly.Instance(kernelModule(), { env });
    packer = new Packer(kernel, exports as unknown as PackerExports);
  }
  return packer;
}
