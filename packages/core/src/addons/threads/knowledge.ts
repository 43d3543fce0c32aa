// What a reading has learnt from the rows so far, and so what a piece must assume to be read as it would read it.
import type { RecordDecoder } from '../../read/record-decoder.js';

export interface Knowledge {
  /** As `conventionsOf` gives them. A piece holds only for a reading that has just these. */
  readonly conventions: string;
  /** Set while the encoding is not settled, so that only ASCII can be read. */
  readonly isOnTrial: boolean;
  /** The warnings that come only once, and have come. A piece that knows too few of them still holds. */
  readonly sawNonstandardQuote: boolean;
  readonly sawMark: boolean;
  readonly warned: readonly (readonly string[])[];
}

/** As JSON. Between two rows, the row of a change only says that it is past. */
export function conventionsOf({ stream }: RecordDecoder<unknown>): string {
  return JSON.stringify(stream.conventions.plan.conventions).replace(/"since":\d+/g, '"since":0');
}

export function isOnTrial({ stream }: RecordDecoder<unknown>): boolean {
  return !!stream.input.decoder.landingAt(0).isOnTrial;
}

export function knowledgeOf(decoder: RecordDecoder<unknown>): Knowledge {
  return {
    conventions: conventionsOf(decoder),
    isOnTrial: isOnTrial(decoder),
    sawNonstandardQuote: decoder.stream.sawNonstandardQuote,
    sawMark: decoder.judge.sawMark,
    warned: decoder.cells.columns.map(({ warned }) => [...(warned ?? [])]),
  };
}

/** Makes a decoder silent on the warnings that have come, and on no others. */
export function restoreWarnings(decoder: RecordDecoder<unknown>, knowledge: Knowledge): void {
  decoder.stream.sawNonstandardQuote = knowledge.sawNonstandardQuote;
  decoder.judge.sawMark = knowledge.sawMark;
  decoder.cells.columns.forEach((column, field) => {
    const codes = knowledge.warned[field];
    column.warned = codes.length ? new Set(codes) : undefined;
  });
}
