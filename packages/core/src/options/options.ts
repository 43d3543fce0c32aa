import type { FormatOptions } from '@tabulon/decorators';
import type { TabularError } from '../errors/tabular-error.js';

/** Bounds on what is read. Past one, reading stops with `LIMIT_EXCEEDED`. */
export interface TabularLimits {
  /** Bytes in the whole input, once it is unpacked. Default: no limit. */
  readonly inputBytes?: number | undefined;
  /** Bytes in one record, as UTF-8. Default: 64 MiB. */
  readonly recordBytes?: number | undefined;
  /** Fields in one record. Default: 65,536. */
  readonly columns?: number | undefined;
  /** Characters in one header name. Default: 4,096. */
  readonly headerLength?: number | undefined;
  /** Digits in one bigint. A longer one is a bad cell, and does not stop reading. Default: 4,096. */
  readonly bigintDigits?: number | undefined;
  /** Errors, and warnings, that are stored. The rest are only counted. Default: 1,000. */
  readonly storedErrors?: number | undefined;
}

/** Something that the reader detected or passed over. A plain comma-separated file gives none. */
export interface TabularWarning {
  /** The kind of warning. */
  readonly code:
    | 'ASSUMED_CONVENTION'
    | 'DETECTED_DIALECT'
    | 'DETECTED_ENCODING'
    | 'EMPTY_INPUT'
    | 'NONSTANDARD_QUOTE'
    | 'ROUNDED_VALUE'
    | 'SKIPPED_LINE'
    | 'SUSPECT_ROW'
    | 'UNCUT_SOURCE'
    | 'UNKNOWN_COLUMNS';
  /** What happened, in words. */
  readonly message: string;
  /** The physical line, from 1, where one applies. */
  readonly line?: number;
}

/** How far reading or writing has come. */
export interface TabularProgress {
  /** Bytes taken from the source, or given to the sink. */
  readonly bytes: number;
  /** The size of the source, when it is known. */
  readonly totalBytes: number | undefined;
  /** Records delivered, or written. */
  readonly records: number;
}

/** Where a cell stands, for `transformCell`. */
export interface CellPosition {
  /** The column, from 1. */
  readonly column: number;
  /** The name of the column, where it has one. */
  readonly field: string | undefined;
}

/** Takes the rows that a reader refuses. `rejectsTo` in `tabulon/rejects` makes one. */
export interface RejectsLog {
  /** Called once for each refused row, with all its errors. */
  add(errors: readonly TabularError[]): void;
  /** Called before more input is read. With `sync` it must not wait. */
  flush(sync: boolean): void | Promise<void>;
  /** Called when reading ends, in any way. With `sync` it must not wait. */
  close(sync: boolean): void | Promise<void>;
}

/**
 * A run of whole records in one source, from `split` or from a reader's `checkpoint`. It is plain JSON, and has more
 * members than these: store and pass on all of it, unchanged.
 */
export interface TabularPart {
  /** The version of its format. */
  readonly version: number;
  /** The first byte of the source that reading it fetches. */
  readonly start: number;
  /** The byte after the last that it fetches, or `null` for the end of the source. */
  readonly end: number | null;
  /** The number of its first record in the whole source, from 1. */
  readonly record: number;
}

/** The options that reading and writing share. */
export interface CommonOptions extends FormatOptions {
  /** Renames the columns of members, or leaves them out with `false`: `{ title: 'Name', 'home.zip': false }`. */
  readonly columns?: Readonly<Record<string, string | false>> | undefined;
  /** What messages call the source or sink. Default: the name of the file. */
  readonly name?: string | undefined;
  /** Leaves a stream open at the end. Default: `false`. */
  readonly leaveOpen?: boolean | undefined;
  /** Stops the work, which then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Called about every 64 KiB, and at the end. */
  readonly onProgress?: ((progress: TabularProgress) => void) | undefined;
}

/** The options for reading. */
export interface ReadOptions extends CommonOptions {
  /** How many records to pass over after the header, good or bad. Default: `0`. */
  readonly skip?: number | undefined;
  /** How many records to deliver at most. With `skip` it ends a page, so bad records count too. Default: all. */
  readonly take?: number | undefined;
  /** Reads only this part of the source, with the options that it was made with. `skip` and `take` count within it. */
  readonly part?: TabularPart | undefined;
  /** Unpacks input that starts with gzip's mark, when it is read with `await`. Set `limits.inputBytes` too. Default: `false`. */
  readonly decompress?: boolean | undefined;
  /** Changes each header name before it is matched. `index` counts from 0. */
  readonly transformHeader?: ((name: string, index: number) => string) | undefined;
  /** Changes the text of each cell before it is converted. */
  readonly transformCell?: ((text: string, position: CellPosition) => string) | undefined;
  /** Reads every record into one object: the given one, or with `true` the first. Default: `false`. */
  readonly reuse?: boolean | object | undefined;
  /**
   * `true` shares repeated strings and copies the others, so that no kept record holds on to input. `false` does
   * neither. Default: `parse` and `tryParse` share the strings of a column for as long as they repeat.
   */
  readonly stringPool?: boolean | undefined;
  /** `'scalar'` does without WebAssembly. `'simd'` throws where that is missing. Default: SIMD where it runs. */
  readonly scanner?: 'simd' | 'scalar' | undefined;
  /** Bounds on the size of what is read. */
  readonly limits?: TabularLimits | undefined;
  /** Takes each error of a bad record, which is then skipped. Default: the first one is thrown. */
  readonly onError?: ((error: TabularError) => void) | undefined;
  /** Takes what was detected or passed over. */
  readonly onWarning?: ((warning: TabularWarning) => void) | undefined;
  /** Takes each bad record, which is then skipped. */
  readonly rejects?: RejectsLog | undefined;
}

/** The options for writing. */
export interface WriteOptions extends CommonOptions {
  /** Ends the last record with a line end too. Default: `true`. */
  readonly finalLineEnd?: boolean | undefined;
  /** Refuses a record with another number of fields than the first. Default: `false`. */
  readonly checkFieldCount?: boolean | undefined;
  /** Passes output on whenever about 64 KiB is buffered. Default: `true`. */
  readonly autoFlush?: boolean | undefined;
}
