import type { InputBuffer } from '../input/input-buffer.js';
import type { Settings } from '../options/settings.js';
import type { Window } from '../scan/window.js';
import type { Sample } from './conventions.js';
import { contentRows, SAMPLE_BYTES, scanSample } from './sample.js';

/** Room for the line end of the sample's last record. */
const MARGIN = 64;
/** How much of the input must have arrived for the sample. */
export const SAMPLE_REACH: number = SAMPLE_BYTES + MARGIN;

/** The records from one that asks up to the end of the input's first 64 KiB. They are scanned once, on demand. */
export class LookAhead {
  /** How often the sample has been asked for. */
  asked = 0;
  /** The rows from the first that asked, which starts at `offset`. */
  private sample: (Sample & { readonly grid: Window; readonly offset: number }) | undefined = undefined;

  constructor(
    private readonly input: InputBuffer,
    private readonly window: Window,
    private readonly settings: Settings,
  ) {}

  /** Whether the sample has been asked for and has not all arrived. */
  get isAwaited(): boolean {
    return !!this.asked && !this.sample && !this.input.has(SAMPLE_REACH - this.input.offset);
  }

  /** The sample, for the record at `row` in the window. Past the first 64 KiB, it is that record alone. */
  from(row: number): Sample | 'awaited' {
    const { input, window } = this;
    const start = window.rowStart(row);
    const room = SAMPLE_BYTES - input.offset - start;
    if (room <= 0) return { grid: window, rows: [row] };
    this.asked++;
    if (this.isAwaited) return 'awaited';
    if (!this.sample) {
      const bytes = input.view().slice(start, start + room + MARGIN);
      const grid = scanSample(window.grammar, bytes, input.ended && bytes.length < room + MARGIN, Infinity);
      const rows = contentRows(grid, this.settings.skipRow).filter((each) => grid.rowEnd(each) < room);
      this.sample = { grid, rows, offset: input.offset + start };
    }
    const { grid, rows, offset } = this.sample;
    return { grid, rows: rows.filter((each) => offset + grid.rowStart(each) >= input.offset + start) };
  }
}
