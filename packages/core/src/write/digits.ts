// Numbers and dates where there is no kernel, for which the converters would take three times as long. Each function
// formats straight into the output buffer, gives the new offset, and must spell its value exactly as the converter does.

/** The most units that a number or a date takes. */
export const MAX_DIGITS = 25;

const enum Code {
  Minus = 45,
  Point = 46,
  Zero = 48,
  Colon = 58,
  T = 84,
  Z = 90,
}

/** Writes a whole number below 2^31 in exactly `count` digits. */
function writePadded(units: Uint16Array, at: number, value: number, count: number): number {
  for (let index = at + count - 1; index >= at; index--) {
    const rest = (value / 10) | 0;
    units[index] = Code.Zero + value - rest * 10;
    value = rest;
  }
  return at + count;
}

function writeWhole(units: Uint16Array, at: number, value: number): number {
  let count = 1;
  for (let limit = 10; value >= limit; limit *= 10) count++;
  return writePadded(units, at, value, count);
}

function writePair(units: Uint16Array, at: number, value: number): void {
  const tens = (value / 10) | 0;
  units[at] = Code.Zero + tens;
  units[at + 1] = Code.Zero + value - tens * 10;
}

/** Writes a finite number other than -0, as `String(value)` does. */
export function writeNumber(units: Uint16Array, at: number, value: number): number {
  if (value < 0) {
    units[at++] = Code.Minus;
    value = -value;
  }
  if ((value | 0) === value) return writeWhole(units, at, value | 0);

  // No two decimals of up to 15 digits give the same double. So one that gives this double is its shortest form.
  if (value >= 1e-6 && value < 1e9) {
    const scale = value < 1e6 ? 1e9 : 1e6;
    const scaled = Math.floor(value * scale + 0.5);
    if (scaled / scale === value) {
      const whole = value | 0;
      let fraction = (scaled - whole * scale) | 0;
      let places = value < 1e6 ? 9 : 6;
      for (; fraction % 1000 === 0; places -= 3) fraction = (fraction / 1000) | 0;
      for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
      at = writeWhole(units, at, whole);
      units[at] = Code.Point;
      return writePadded(units, at + 1, fraction, places);
    }
  }
  const text = String(value);
  for (let index = 0; index < text.length; index++) units[at++] = text.charCodeAt(index);
  return at;
}

/** The time values of the years 0001 to 9999. */
export const FIRST_TIME = -62135596800000;
export const LAST_TIME = 253402300799999;

/** Writes a time value in that range as `toISOString` does; at midnight, unless `alwaysTime`, the date alone. */
export function writeDate(units: Uint16Array, at: number, time: number, alwaysTime: boolean): number {
  const days = Math.floor(time / 86400000);
  const milliseconds = (time - days * 86400000) | 0;

  // Counted from 1 March of the year -400, so that the leap day is last in its year and nothing is negative.
  const quarters = ((days | 0) + 865565) * 4 + 3;
  const century = (quarters / 146097) | 0;
  const inCentury = (quarters - century * 146097) | 3;
  const yearOfCentury = (inCentury / 1461) | 0;
  const dayOfYear = (inCentury - yearOfCentury * 1461) >> 2;
  const fromMarch = ((dayOfYear * 5 + 2) / 153) | 0;
  const year = century * 100 + yearOfCentury - (fromMarch < 10 ? 400 : 399);
  const hundreds = (year / 100) | 0;

  writePair(units, at, hundreds);
  writePair(units, at + 2, year - hundreds * 100);
  units[at + 4] = units[at + 7] = Code.Minus;
  writePair(units, at + 5, fromMarch < 10 ? fromMarch + 3 : fromMarch - 9);
  writePair(units, at + 8, dayOfYear - (((fromMarch * 153 + 2) / 5) | 0) + 1);
  if (!milliseconds && !alwaysTime) return at + 10;

  const seconds = (milliseconds / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  units[at + 10] = Code.T;
  writePair(units, at + 11, hours);
  units[at + 13] = units[at + 16] = Code.Colon;
  writePair(units, at + 14, minutes - hours * 60);
  writePair(units, at + 17, seconds - minutes * 60);
  units[at + 19] = Code.Point;
  writePadded(units, at + 20, milliseconds - seconds * 1000, 3);
  units[at + 23] = Code.Z;
  return at + 24;
}
