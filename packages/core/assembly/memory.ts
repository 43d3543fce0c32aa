// The kernel's fixed memory map. src/scan/kernel.ts reads the exported addresses.
// A window is at most 64 KiB, so it has at most 65,537 fields or records. Each area has slack for vector access.

/** Where `scan` starts and stops, as four i32: fields, records, lines and escaped fields so far. */
export const PROGRESS: usize = 0x1000;
/** A byte that `splat` passes through. */
export const SCRATCH: usize = 0x1010;
/** The window as it was read. */
export const INPUT: usize = 0x2000;
/** The same with its escapes resolved, each field still starting where it did. */
export const COOKED: usize = 0x13000;
/** The window in UTF-16. */
export const UNITS: usize = 0x24000;
/** For each eight bytes, their offset in UTF-16 and, in the low eight bits, which of them give a unit (u32). */
export const UNIT_AT: usize = 0x45000;
/** The 256 shuffles of `transcode`. */
export const KEEP: usize = 0x50000;
// The 16 KiB from 0x60000 hold the static data of `pack`.
/** Start and end of each field, in bytes (2 i32). */
export const BOUNDS: usize = 0x66000;
/** The same in UTF-16 units. */
export const SPANS: usize = 0xe7000;
/** First field, first byte, line and flags of each record (4 i32). */
export const ROWS: usize = 0x168000;
/** The fields that hold an escape (i32). */
export const ESCAPED: usize = 0x269000;
/** A converted cell for each field (8 bytes), then as many again that are always deferred. */
export const SLOTS: usize = 0x2aa000;
/** Start and end of each distinct string that `poolStrings` found (2 i32). */
export const DISTINCT: usize = 0x3ab000;
/** The hash table of `poolStrings`. */
export const TABLE: usize = 0x3ec000;
/** The cells of one column that have text (i32). */
export const FILLED: usize = 0x3ef000;
/** 64 KiB that only `sieve` uses. */
export const SIEVE: usize = 0x430000;
