// The sieve is a module of its own, so that a program which does not split does not carry it. It works in the reader's
// memory, and has no static data, which would overwrite the reader's. src/addons/split/sieve-kernel.ts reads these.
import { SIEVE } from '../memory';

export const ENTRIES: u32 = 1024;
export const MAX_WATCHES: u32 = 4096;

/** The skeletons that are known to show nothing new (32 bytes each), as a hash table. */
export const SKELETONS: usize = SIEVE;
/** For each of them, its watch's tag with its length, or 0 for a free entry (u32). */
export const TAGS: usize = SIEVE + 0x8000;
/** Not 0 for the first two characters of each name in the header, at `(first & 31) << 5 | second & 31` (u8). */
export const INITIALS: usize = SIEVE + 0x9000;
/** What `sift` has to tell besides the row (i32): the records passed, then the column, tag and entry of UNKNOWN, or -1. */
export const REPORT: usize = SIEVE + 0x9400;
/** The skeleton at which `sift` stopped. */
export const UNKNOWN: usize = SIEVE + 0x9420;
/** For each column up to the last that is watched, 0 or its tag (u32): a class of columns, shifted by 8, and a kind by 6. */
export const WATCHES: usize = SIEVE + 0xa000;
/** The columns that have a tag, in order (u16). */
export const WATCHED: usize = SIEVE + 0xe000;
