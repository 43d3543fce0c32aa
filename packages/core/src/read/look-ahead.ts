import type { Convention } from '../converters/built-in.js';
import { SAMPLE_BYTES } from '../plan/sample.js';
import { looseText } from '../text/utf8.js';
import { ScalarScanner } from '../scan/scalar-scanner.js';
import { RowFlag, Window } from '../scan/window.js';
import type { Column } from './column.js';
import type { RowStream } from './row-stream.js';

/**
 * Reads ahead, through the first 64 KiB, for a cell that settles a column's convention. It goes no further than
 * the first such cell, and visits each record once, however many columns ask.
 */
export class LookAhead {
  /** The column that is waiting for more input. */
  waiting: Column | undefined = undefined;
  /** The offset in the input of the next record to visit. */
  private offset = 0;
  private resuming = false;
  private finished = false;
  /** The answers that any column has shown, for each family of conventions. */
  private readonly shown = new Map<Convention, Set<string>>();
  private readonly window: Window;
  private readonly scanner: ScalarScanner;

  constructor(
    private readonly stream: RowStream,
    private readonly columns: readonly Column[],
    private readonly width: number | undefined,
  ) {
    this.window = new Window(stream.window.grammar);
    this.scanner = new ScalarScanner(stream.window.grammar, stream.settings.limits);
    columns.forEach((column) => this.note(column));
  }

  /** Takes in what a column has shown. */
  note(column: Column): void {
    const own = column.converter.convention;
    const answer = own && (column.answer(own) ?? column.foreseen);
    if (!answer) return;
    const family = own.base ?? own;
    this.shown.set(family, (this.shown.get(family) ?? new Set<string>()).add(answer));
  }

  /** As `ColumnHost.lookAhead`, from the record at `row`. It sets `waiting` where it cannot tell yet. */
  ask(
    column: Column,
    row: number,
    convention: Convention,
    assumed: string | undefined,
  ): string | null | undefined {
    if (convention !== column.converter.convention) return undefined;
    const { input, window } = this.stream;
    const start = input.offset + window.rowStart(row);
    if (start > this.offset) [this.offset, this.resuming] = [start, false];
    this.waiting = column;
    if (!this.proceed() || column.foreseen || !assumed) return column.foreseen;
    const answers = this.shown.get(convention.base ?? convention) ?? [];
    return [...answers].some((answer) => answer !== assumed) ? null : undefined;
  }

  /** Goes on for the waiting column. Gives `false` when that takes more input. */
  proceed(): boolean {
    const { window, scanner } = this;
    const { input } = this.stream;
    while (this.waiting && !this.waiting.foreseen && !this.finished) {
      const room = SAMPLE_BYTES - this.offset;
      const bytes = (window.bytes = input.view().subarray(this.offset - input.offset));
      const limit = Math.min(bytes.length, room);
      const final = input.ended && bytes.length < room;
      if (!this.resuming) window.clear();
      const size =
        limit <= 0
          ? -1
          : this.resuming
            ? scanner.resume(window, limit, final)
            : scanner.scan(window, 0, limit, final);
      this.resuming = size < 0 && limit > 0;
      if (size > 0) {
        this.offset += size;
        this.visit();
      } else if (!size || final || bytes.length >= room) {
        this.finished = true;
      } else if (!input.fill()) {
        return false;
      }
    }
    this.waiting = undefined;
    return true;
  }

  private visit(): void {
    const { bytes, bounds, fieldCount } = this.window;
    const { shortRows, longRows, transformCell } = this.stream.settings;
    const width = this.width ?? fieldCount;
    if (this.window.flags(0) & (RowFlag.Annotation | RowFlag.Fault)) return;
    if ((fieldCount < width && shortRows !== 'pad') || (fieldCount > width && longRows !== 'truncate'))
      return;
    for (const column of this.columns) {
      const { position, name } = column;
      if (column.foreseen || !column.converter.convention || position < 0 || position >= fieldCount) continue;
      let text = looseText(bytes, bounds[position * 2], bounds[position * 2 + 1]);
      try {
        text = (transformCell ? transformCell(text, { column: position + 1, field: name }) : text).trim();
      } catch {
        // The cell is refused when its own record is read.
        continue;
      }
      if (!text || column.nullValues?.includes(text)) continue;
      column.foreseen = column.converter.convention.evidence(text);
      this.note(column);
    }
  }
}
