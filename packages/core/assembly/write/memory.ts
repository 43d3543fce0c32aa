// The writing kernel's fixed memory map. src/write/kernel.ts reads the exported addresses.
// A batch comes to at most 128 Ki units, so it has at most 32 Ki cells. Each area has slack for vector access.

/** The numbers from 00 to 99, in two units each. */
export const PAIRS: usize = 0x1000;
/** The powers of five, up to the 22nd (u64). */
export const FIVES: usize = 0x1200;
/** The 24 digits of one number. */
export const DIGITS: usize = 0x1300;
/** The 256 shuffles of `encode`. */
export const SHUFFLES: usize = 0x2000;
/** For each cell, its offset in `FRAME` and, in the low two bits, its kind (u32). */
export const PLACES: usize = 0x3000;
/** For each cell, its number, its time or the length of its text (f64). */
export const VALUES: usize = 0x24000;
/** The texts of the cells, end to end, in UTF-16. */
export const TEXTS: usize = 0x65000;
/** All that stands around the cells, in UTF-16. */
export const FRAME: usize = 0x86000;
/** What `fill` makes and `encode` takes, in UTF-16. */
export const UNITS: usize = 0xc7000;
/** What `encode` makes. */
export const BYTES: usize = 0x108000;
