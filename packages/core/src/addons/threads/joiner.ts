import type { RecordDecoder } from '../../read/record-decoder.js';
import type { Collector } from '../columns/collector.js';
import type { KnownColumns } from '../columns/known-columns.js';
import type { Blueprint } from './blueprint.js';
import { conventionsOf, isOnTrial } from './knowledge.js';
import type { Mark, Piece, Stretch } from './messages.js';
import { OwnColumns } from './own-columns.js';
import { joinStrip } from './strips.js';

function markOf({ start, details }: Piece, row: number): Mark {
  return { byte: start + details!.bytes[row], line: details!.lines[row], row };
}

/** Adds stretches to a reading's columns, and moves its decoder past them as if it had read them. */
export class Joiner {
  private readonly known: KnownColumns;
  private readonly own: OwnColumns | undefined;

  /** `endByte` is about where the reading will end. */
  constructor(
    private readonly decoder: RecordDecoder<unknown>,
    private readonly collector: Collector,
    private readonly blueprint: Blueprint,
    private readonly endByte: number,
  ) {
    this.known = collector.plainColumns!;
    this.own = blueprint.visitsRows
      ? new OwnColumns(decoder, this.known, collector.construction!, blueprint)
      : undefined;
  }

  /**
   * Whether the decoder would read a stretch just as its piece did, which assumed `conventions`. This verifies the
   * guess: the decoder has been given the file up to the stretch, and has taken all of that as whole rows.
   */
  accepts({ from, to }: Stretch, conventions: string): boolean {
    const { decoder } = this;
    const { input, settings } = decoder.stream;
    const { encoding, markLength } = input.decoder;
    return (
      encoding === 'utf-8' &&
      markLength + input.offset === from.byte &&
      decoder.delivered + decoder.errorCount + to.row - from.row < (settings.take ?? Infinity) &&
      conventionsOf(decoder) === conventions
    );
  }

  /** Joins a stretch up to any row that the decoder has to read. Gives the byte that it reached, and what follows that row. */
  join(piece: Piece, { from, to }: Stretch): [reached: number, rest?: Stretch] {
    const { collector, known, own } = this;
    const at = collector.rowCount;
    this.foresee(from, to);
    const end = own?.fill(piece, from.row, to.row, at) ?? to.row;
    this.blueprint.sharedMembers.forEach((member, strip) =>
      joinStrip(
        known.builders[member],
        known.members[member].storage,
        at,
        piece.strips[strip],
        from.row,
        end,
      ),
    );
    collector.rowCount += end - from.row;
    own?.settle(collector.rowCount);

    const reached = end < to.row ? markOf(piece, end) : to;
    this.leap(from, reached);
    return end + 1 < to.row ? [reached.byte, { from: markOf(piece, end + 1), to }] : [reached.byte];
  }

  private foresee(from: Mark, to: Mark): void {
    const { collector } = this;
    const rows =
      collector.rowCount + ((to.row - from.row) / (to.byte - from.byte)) * (this.endByte - from.byte);
    collector.expect(Math.min(rows, this.decoder.stream.settings.take ?? Infinity));
  }

  private leap(from: Mark, to: Mark): void {
    const { decoder } = this;
    const { input, window, engine } = decoder.stream;
    const bytes = to.byte - from.byte;
    input.offset += bytes;
    input.sourceBytes += bytes;
    if (isOnTrial(decoder)) input.decoder.plainBytes += bytes;
    window.firstLine += to.line - from.line;
    engine!.afterCr = false;
    decoder.delivered += to.row - from.row;
  }
}
