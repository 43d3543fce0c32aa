import { PAIRS } from './memory';

export function prepareDates(): void {
  for (let value: u32 = 0; value < 100; value++)
    store<u32>(value << 2, (value / 10) | ((value % 10) << 16) | 0x300030, PAIRS);
}

function pair(value: u32): u32 {
  return load<u32>(value << 2, PAIRS);
}

/**
 * Writes a time of the years 0001 to 9999 as `toISOString` does; at midnight, unless `alwaysTime`, the date alone.
 * Gives the new offset.
 */
export function writeDate(out: usize, time: f64, alwaysTime: bool): usize {
  const days = floor(time / 86400000);
  const milliseconds = <u32>(<i32>(time - days * 86400000));

  // Counted from 1 March of the year 0, so that the leap day is last in its year and nothing is negative.
  const quarters = <u32>(<i32>days + 719468) * 4 + 3;
  const century = quarters / 146097;
  const inCentury = (quarters - century * 146097) | 3;
  const yearOfCentury = inCentury / 1461;
  const dayOfYear = (inCentury - yearOfCentury * 1461) >> 2;
  const fromMarch = (dayOfYear * 5 + 2) / 153;
  const isNextYear = <u32>(fromMarch >= 10);
  const year = century * 100 + yearOfCentury + isNextYear;
  const hundreds = year / 100;

  store<u32>(out, pair(hundreds));
  store<u32>(out, pair(year - hundreds * 100), 4);
  store<u16>(out, 0x2d, 8);
  store<u32>(out, pair(fromMarch + 3 - isNextYear * 12), 10);
  store<u16>(out, 0x2d, 14);
  store<u32>(out, pair(dayOfYear - (fromMarch * 153 + 2) / 5 + 1), 16);
  if (!milliseconds && !alwaysTime) return out + 20;

  const seconds = milliseconds / 1000;
  const minutes = milliseconds / 60000;
  const hours = milliseconds / 3600000;
  const thousandths = milliseconds - seconds * 1000;
  const hundredths = thousandths / 10;
  store<u16>(out, 0x54, 20);
  store<u32>(out, pair(hours), 22);
  store<u16>(out, 0x3a, 26);
  store<u32>(out, pair(minutes - hours * 60), 28);
  store<u16>(out, 0x3a, 32);
  store<u32>(out, pair(seconds - minutes * 60), 34);
  store<u16>(out, 0x2e, 38);
  store<u32>(out, pair(hundredths), 40);
  store<u16>(out, 0x30 + thousandths - hundredths * 10, 44);
  store<u16>(out, 0x5a, 46);
  return out + 48;
}
