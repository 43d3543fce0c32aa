import type { Settings } from '../../options/settings.js';
import { SAMPLE_REACH } from '../../plan/look-ahead.js';
import type { ReadingHandler } from '../../read/binding.js';
import { openReader } from '../../read/model-binding.js';
import { RecordDecoder } from '../../read/record-decoder.js';
import type { ResumedPart } from '../../read/resumption.js';
import { hashBytes } from '../../text/hash.js';
import { RUN } from '../columns/run-reader.js';
import { type Knowledge, restoreWarnings } from './knowledge.js';
import type { Mark, Setup, Stretch } from './messages.js';
import type { RowGatherer } from './row-gatherer.js';

/** The offset that every piece starts at, for its decoder: past the sample, and small enough to stay an integer. */
const ORIGIN = SAMPLE_REACH;

function settingsOf({ blueprint }: Setup, { conventions }: Knowledge, onTrouble: () => void): Settings {
  const { settings, layout, names } = blueprint;
  const anchor = [ORIGIN, 0, hashBytes(new Uint8Array(0))] as const;
  const place = { offset: ORIGIN, line: 1, afterCr: false, anchor };
  const resume = { ...layout, place, conventions: JSON.parse(conventions) };
  return {
    ...settings,
    part: { record: 1, resume } as unknown as ResumedPart,
    transformHeader: (_name, column) => names![column],
    onError: onTrouble,
    onWarning: onTrouble,
  };
}

/**
 * Reads from a guess at the start of a row, and notes the stretches in which it had nothing to report. The rows
 * between them are read again by the one decoder that knows their true positions. So are those that a wrong guess garbles.
 */
export class PieceDecoder extends RecordDecoder<unknown> {
  readonly stretches: Stretch[] = [];
  /** How many errors and warnings it has met. */
  troubles = 0;
  /** The start of the stretch that it is in. */
  private from: Mark | undefined = undefined;
  private isRestored = false;

  /** `firstByte` is where its input starts in the file. */
  constructor(
    handler: ReadingHandler<unknown>,
    private readonly setup: Setup,
    private readonly knowledge: Knowledge,
    private readonly firstByte: number,
    private readonly gatherer: RowGatherer | undefined,
  ) {
    const settings = settingsOf(setup, knowledge, () => this.noteTrouble());
    super(handler, openReader(handler, settings), settings);
    const { stream } = this;
    stream.input.decoder.land({ offset: ORIGIN, encoding: 'utf-8', markLength: 0, plainBytes: 0 });
    stream.input.offset = ORIGIN;
  }

  /** The byte of the file at which the window starts. */
  get windowByte(): number {
    return this.firstByte + this.stream.input.offset - ORIGIN;
  }

  /** A row that has ended a stretch must be read alone, so that the next starts one. */
  get isInStretch(): boolean {
    return !!this.from;
  }

  /** Ends the last stretch, once it has taken all the whole rows of its input. */
  finishPiece(): void {
    this.endStretch({ byte: this.windowByte, line: this.stream.window.firstLine, row: this.delivered });
  }

  override recover(thrown: unknown): void {
    const { row } = this;
    super.recover(thrown);
    this.gatherer?.leaveOut(this, row);
  }

  protected override advance(): boolean {
    this.gatherer?.leaveWindow(this);
    return super.advance();
  }

  protected override takeRow(): unknown {
    const { row, delivered } = this;
    if (!this.isRestored) restoreWarnings(this, this.knowledge);
    this.isRestored = true;
    this.from ??= this.mark();
    const record = super.takeRow();
    if (this.delivered === delivered && record !== RUN) this.gatherer?.leaveOut(this, row);
    if (!this.from) this.interrupt();
    return record;
  }

  private mark(): Mark {
    const { window } = this.stream;
    const { row } = this;
    return { byte: this.windowByte + window.rowStart(row), line: window.line(row), row: this.delivered };
  }

  /** The next row is then taken with care, and starts a stretch. */
  private noteTrouble(): void {
    this.troubles++;
    this.endStretch(this.mark());
    this.interrupt();
    // This row may be no row at all, so a warning that comes only once may still be due.
    this.isRestored = false;
  }

  private endStretch(to: Mark): void {
    const { from } = this;
    this.from = undefined;
    if (from && to.byte - from.byte >= this.setup.stretchBytes) this.stretches.push({ from, to });
  }
}
