import type { TabularSource } from '../../input/source.js';
import { isDescribed } from '../../model/handler.js';
import { layoutOf, setOwn } from '../../model/layout.js';
import type { ReadingHandler } from '../../read/binding.js';
import { PAUSED, type RecordDecoder } from '../../read/record-decoder.js';
import type { Column } from './column-types.js';
import { Construction } from './construction.js';
import { Forecast } from './forecast.js';
import { FoundColumns } from './found-columns.js';
import { type ColumnSet, KnownColumns } from './known-columns.js';
import { headerMembers, type Member, modelMembers } from './members.js';
import type { Columns } from './model-types.js';
import { packerFor } from './packer.js';
import { RUN, RunReader } from './run-reader.js';

/** When a batch is full: at so many rows, or once it has taken so many bytes of input. */
export interface BatchLimits {
  readonly rows: number;
  readonly bytes: number;
}

/** About how many bytes a source has, where that is known. */
function sizeOf(source: TabularSource): number | undefined {
  if (typeof source === 'string') return source.length;
  const { byteLength, size } = source as { byteLength?: unknown; size?: unknown };
  return [byteLength, size].find((each) => typeof each === 'number');
}

/** Fills columns from a decoder. It does no I/O: it is handed each record that a reader waited for, and goes on from it. */
export class Collector {
  rowCount = 0;
  private readonly forecast = new Forecast();
  private readonly modelMembers: readonly Member[] | undefined;
  readonly construction: Construction | undefined;
  private columns: ColumnSet | undefined = undefined;
  private runs: RunReader | undefined = undefined;
  /** Where the batch began in the input. */
  private firstByte = 0;
  private sourceSize: number | undefined = undefined;

  constructor(
    private readonly handler: ReadingHandler<unknown>,
    private readonly decoder: RecordDecoder<unknown>,
    private readonly source: TabularSource,
    private readonly limits: BatchLimits,
  ) {
    if (!isDescribed(handler)) return;
    const { description } = handler.model();
    const layout = layoutOf(description, decoder.stream.settings.columns);
    this.modelMembers = modelMembers(description, layout);
    this.construction = new Construction(description, layout);
  }

  get isFull(): boolean {
    const { limits } = this;
    return this.rowCount >= limits.rows || this.decoder.stream.input.offset - this.firstByte >= limits.bytes;
  }

  /** The columns, once it is known that they can be filled without making records. */
  get plainColumns(): KnownColumns | undefined {
    return this.runs && (this.columns as KnownColumns);
  }

  /** Says how many rows there will be in the end, for one who fills `plainColumns` too. */
  expect(rows: number): void {
    this.forecast.rows = rows;
  }

  /** Adds `first`, and the records that have arrived with it, until the batch is full. */
  add(first: unknown): void {
    if (!this.columns) this.firstByte = this.decoder.stream.resumed?.place.offset ?? 0;
    const columns = (this.columns ??= this.openColumns());
    for (let record = first; record !== PAUSED; record = this.decoder.next()) {
      if (record !== RUN) {
        columns.add(this.rowCount, record);
        this.rowCount++;
        this.construction?.inspect(record);
      }
      this.readRuns();
      if (this.isFull) return;
    }
  }

  take<T>(): Columns<T> {
    const { rowCount } = this;
    const columns: Record<string, Column> = {};
    for (const [path, column] of (this.columns ?? this.openColumns()).finish(rowCount))
      setOwn(columns, path, column);
    this.rowCount = 0;
    this.firstByte = this.decoder.stream.input.offset;
    return { rowCount, columns } as Columns<T>;
  }

  private openColumns(): ColumnSet {
    const { decoder, forecast } = this;
    const extras = decoder.isBound ? decoder.cells.placements.extras : undefined;
    const members = this.modelMembers ?? (extras && headerMembers(extras));
    if (decoder.isBound) this.sourceSize = decoder.stream.resumed?.stop ?? sizeOf(this.source);
    return members && !this.handler.refine
      ? new KnownColumns(members, forecast)
      : new FoundColumns(members ?? [], forecast);
  }

  private readRuns(): void {
    const { decoder, limits } = this;
    const runs = (this.runs ??= this.openRuns());
    this.foresee();
    while (runs?.available && this.rowCount < limits.rows) {
      // An integer, though the limit may be infinite: a double would change the hidden classes that it is stored in.
      const count = Math.min(runs.available, limits.rows - this.rowCount) | 0;
      const { rows, failure } = runs.read(count, this.rowCount);
      this.rowCount += rows;
      if (failure) decoder.recover(failure.thrown);
    }
  }

  private openRuns(): RunReader | undefined {
    const { decoder, columns, construction } = this;
    const { kernel, settings } = decoder.stream;
    const mayPack = kernel && !settings.transformCell && (construction?.isPlain ?? true);
    if (!mayPack || !(columns instanceof KnownColumns)) return undefined;
    const runs = new RunReader(decoder, columns, construction, packerFor(kernel));
    decoder.offerRun = () => runs.accept();
    return runs;
  }

  /** Estimates the rows of the whole batch from those of the window. */
  private foresee(): void {
    const { decoder, limits, sourceSize } = this;
    const { input, window, settings } = decoder.stream;
    // The size of a compressed file is no guide once the input has passed it.
    const sourceEnd = sourceSize !== undefined && sourceSize >= input.offset ? sourceSize : Infinity;
    const bytesLeft = Math.min(sourceEnd, this.firstByte + limits.bytes) - input.offset;
    const rowsLeft = Math.min(
      (bytesLeft / window.size) * window.rowCount - decoder.row,
      (settings.take ?? Infinity) - decoder.delivered,
    );
    this.forecast.rows = rowsLeft < Infinity ? Math.min(this.rowCount + rowsLeft, limits.rows) : NaN;
  }
}
