// The packer is a module of its own, so that a program which reads only records does not carry it. It works in the
// reader's memory, with its static data in a gap there (scripts/kernels.mjs). It borrows areas that are only in
// use while the slots are filled. src/addons/columns/packer.ts reads the exported addresses.
import { DISTINCT, FILLED } from '../memory';

/** The most cells of one call. */
export const MAX_ROWS: u32 = 0x2000;

/** A value for each cell, or the bytes of all the strings. */
export const VALUES: usize = DISTINCT;
/** Where each string ends (i32). */
export const ENDS: usize = DISTINCT + 0x11000;
/** For each cell, 0 or the code of its missing value (u8). */
export const GAPS: usize = DISTINCT + 0x19000;
/** The cells that are left to their converter, counted from the first, and room for one more (u16). */
export const DEFERRED_ROWS: usize = DISTINCT + 0x1b000;
/** Not 0 where GAPS has any code (i32). */
export const HAS_GAPS: usize = DISTINCT + 0x1f100;
/** The spellings of a dictionary, as src/addons/columns/spellings.ts lays them out. */
export const SPELLINGS: usize = DISTINCT + 0x20000;
export const SPELLINGS_BYTES: u32 = 0x10000;
/** For each listed number, its digits (16 bytes), and what to divide them by (f64). */
export const DIGITS: usize = FILLED;
export const DIVISORS: usize = FILLED + 0x21000;
