// The sieve is a module of its own, so that a program which does not split does not carry it. It works in the reader's
// memory, and has no static data, which would overwrite the reader's. src/addons/split/sieve-kernel.ts reads these.
import { BOUNDS, ROWS, SIEVE, SPANS } from '../memory';

export const ENTRIES: u32 = 1024;
export const MAX_WATCHES: u32 = 4096;

/** The skeletons that are known to show nothing new (32 bytes each), as a hash table. */
export const SKELETONS: usize = SIEVE;
/** For each of them, its column's watch with its length, or 0 for a free entry (u32). */
export const TAGS: usize = SIEVE + 0x8000;
/** For each first byte of a cell, a bit at `second & 31` for each second one with which its row needs a look (u32). */
export const INITIALS: usize = SIEVE + 0x9000;
/** What the functions have to tell, as `Report` in sieve-kernel.ts has it (i32). */
export const REPORT: usize = SIEVE + 0x9400;
/** The skeleton at which `checkCells` stopped. */
export const UNKNOWN: usize = SIEVE + 0x9420;
/** For each column, and then once for all further ones, 0 or its watch, as src/addons/split/watches.ts makes them (u32). */
export const WATCHES: usize = SIEVE + 0xa000;
// A bit for each column, over and over as rows follow each other, for 64 fields more than a row has.
export const PATTERN_BYTES: u32 = 0x280;
/** The last column. */
export const LAST_COLUMNS: usize = SIEVE + 0xe000;
/** Those that have a watch. */
export const WATCHED_COLUMNS: usize = LAST_COLUMNS + PATTERN_BYTES;
/** Those of them in which the usual sign is not harmless. */
export const STRICT_COLUMNS: usize = WATCHED_COLUMNS + PATTERN_BYTES;

// For each 64 bytes of input, a bit for each of these (u64, at half the block's offset). No index is made, so its room is free.
/** The delimiters and line ends outside quotes. */
export const FIELD_ENDS: usize = BOUNDS;
export const ROW_ENDS: usize = BOUNDS + 8;
/** The bytes without which no number or date shows anything: the file's usual decimal sign, and the others. */
export const USUAL_SIGNS: usize = BOUNDS + 16;
export const OTHER_SIGNS: usize = BOUNDS + 24;
/** The line breaks, also within quotes (u64, at an eighth of the block's offset). */
export const BREAKS: usize = BOUNDS + 0x9000;
/** Where each row ends (u32). */
export const END_LIST: usize = BOUNDS + 0x10000;
/** Where each row starts, and how many records come before it (2 u32). */
export const ROW_LIST: usize = ROWS;
/** A byte of each cell that must be checked, and its column (2 u32). */
export const CELL_LIST: usize = SPANS;
