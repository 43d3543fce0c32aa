/** The most bytes in a column of strings, whose offsets are signed 32-bit integers, as Arrow's are. */
export const MAX_TEXT_BYTES: number = 2 ** 31 - 1;
