import type { InputBuffer } from '../input/input-buffer.js';
import type { Settings } from '../options/settings.js';
import type { Window } from '../scan/window.js';
import type { Sample } from './conventions.js';
import { contentRows, SAMPLE_BYTES, scanSample } from './sample.js';

/** Room for the line end of the sample's last record. */
const MARGIN = 64;

/** The records from the first that asks up to the end of the input's first 64 KiB. They are scanned once, on demand. */
export class LookAhead {
  private isAsked = false;
  private sample: Sample | undefined = undefined;

  constructor(
    private readonly input: InputBuffer,
    private readonly window: Window,
    private readonly settings: Settings,
  ) {}

  /** Whether the sample has been asked for and has not all arrived. */
  get isAwaited(): boolean {
    return this.isAsked && !this.sample && !this.input.has(SAMPLE_BYTES + MARGIN - this.input.offset);
  }

  /** The sample, for the record at `row` in the window. Past the first 64 KiB, it is that record alone. */
  from(row: number): Sample | 'awaited' {
    const { input, window } = this;
    const start = window.rowStart(row);
    const room = SAMPLE_BYTES - input.offset - start;
    if (room <= 0) return { grid: window, rows: [row] };
    this.isAsked = true;
    if (this.isAwaited) return 'awaited';
    if (this.sample) return this.sample;

    const bytes = input.view().slice(start, start + room + MARGIN);
    const grid = scanSample(window.grammar, bytes, input.ended && bytes.length < room + MARGIN, Infinity);
    return (this.sample = {
      grid,
      rows: contentRows(grid, this.settings.skipRow).filter((each) => grid.rowEnd(each) < room),
    });
  }
}
