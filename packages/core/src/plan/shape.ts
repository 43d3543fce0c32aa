import type { Settings } from '../options/settings.js';
import type { Grid } from '../scan/window.js';
import type { Sample } from './conventions.js';

/** What the first row that is not too short has decided. */
export type RowShape = Pick<Shape, 'trailing' | 'lacksName' | 'firstCell'>;

/** How many fields the rows of a table have. Its first row that is not too short decides what a longer one means. */
export class Shape {
  /** How many empty cells every row has past the last column; `undefined` until that is decided. */
  trailing: number | undefined = undefined;
  /** Every row has one value more than the header has names. */
  lacksName = false;
  /** How the first cell of that row starts. Parts hold it, so it has nothing that a database would refuse. */
  firstCell: string | undefined = undefined;

  /** `headerWidth` is given where there is a header. `isByOrder` says that `width` is a model's. */
  constructor(
    readonly width: number,
    private readonly headerWidth: number | undefined,
    private readonly isByOrder: boolean,
    private readonly settings: Settings,
  ) {}

  /** Takes in the next row with content. Gives `false` where it needs a sample that has not arrived. */
  settle(grid: Grid, row: number, sample: () => Sample | 'awaited'): boolean {
    const { width, settings } = this;
    const surplus = grid.width(row) - width;
    if (this.trailing !== undefined || surplus < 0) return true;
    const isEmpty = grid.isBare(row, width);
    let trailing = 0;
    if (this.isByOrder && surplus === 1 && isEmpty) {
      trailing = 1;
    } else if (surplus && settings.longRows !== 'truncate') {
      const rows = sample();
      if (rows === 'awaited') return false;
      const full = rows.rows.filter((each) => rows.grid.width(each) >= width);
      const alike = full.filter((each) => rows.grid.width(each) === width + surplus);
      const empty = alike.filter((each) => rows.grid.isBare(each, width));
      // One row of the header's width would make the others suspect: an unquoted delimiter may have shifted them.
      const isGeneral = alike.length > 1 && !full.some((each) => rows.grid.width(each) === width);
      const isTrailing =
        isGeneral && empty.length > 1 && empty.length === alike.length && alike.length * 2 > full.length;
      if (isTrailing && settings.quotes !== 'strict') trailing = surplus;
      // R puts quotes around the name of each row.
      const isNamed = isGeneral || (full.length === 1 && grid.isQuoted(grid.firstField(row)));
      this.lacksName = isNamed && surplus === 1 && this.headerWidth === width && empty.length < alike.length;
    }
    this.trailing = trailing;
    this.firstCell = grid
      .fieldText(grid.firstField(row))
      .slice(0, 64)
      .replace(/[\0\p{Cs}]/gu, '?');
    return true;
  }

  /** Whether a row has the fields that it should, or the options make it fit. */
  fits(grid: Grid, row: number): boolean {
    const surplus = grid.width(row) - this.width;
    if (surplus <= 0) return !surplus || this.settings.shortRows === 'pad';
    return (
      this.settings.longRows === 'truncate' || (surplus === this.trailing && grid.isBare(row, this.width))
    );
  }

  /** The rows of a sample whose cells can be trusted to stand in their columns. */
  select({ grid, rows }: Sample): Sample {
    const isAligned = (row: number): boolean =>
      this.fits(grid, row) || (grid.width(row) > this.width && grid.isBare(row, this.width));
    return { grid, rows: rows.filter(isAligned) };
  }
}
