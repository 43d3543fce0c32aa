import { DEFERRED } from './numbers';

/** Two digits as a number; anything else gives more than 99. */
function pair(at: usize): u32 {
  const tens = <u32>load<u8>(at) - 0x30;
  const ones = <u32>load<u8>(at, 1) - 0x30;
  return select<u32>(tens * 10 + ones, 255, (<u32>(tens < 10)) & (<u32>(ones < 10)));
}

/** Reads `yyyy-MM-dd[(T| )HH:mm[:ss[.fraction]][Z|±HH:mm]]` as the bits of its time value. */
export function readDate(start: usize, end: usize): i64 {
  if (end - start < 10 || load<u8>(start, 4) != 0x2d || load<u8>(start, 7) != 0x2d) return DEFERRED;
  const century = inline.always(pair(start));
  const inCentury = inline.always(pair(start + 2));
  const month = inline.always(pair(start + 5));
  const day = inline.always(pair(start + 8));
  if (century > 99 || inCentury > 99 || month - 1 > 11 || !day) return DEFERRED;
  if (day > 28) {
    const leap = <u32>!((inCentury ? inCentury : century) & 3);
    if (day > (month == 2 ? 28 + leap : 30 + ((month + (month >> 3)) & 1))) return DEFERRED;
  }

  // Counted in years that begin in March, from the year -400, so that the leap day is last and nothing is negative.
  const early = <u32>(month < 3);
  const year = century * 100 + inCentury + 400 - early;
  const inYear = (153 * (month + early * 12 - 3) + 2) / 5 + day - 1;
  const days = <i32>(year * 365 + (year >> 2) - year / 100 + year / 400 + inYear) - 865565;

  let at = start + 10;
  let milliseconds: i32 = 0;
  if (at < end) {
    const mark = load<u8>(at);
    const hour = inline.always(pair(at + 1));
    const minute = inline.always(pair(at + 4));
    if (end - at < 6 || (mark != 0x54 && mark != 0x20) || load<u8>(at, 3) != 0x3a || hour > 23 || minute > 59)
      return DEFERRED;
    milliseconds = (hour * 60 + minute) * 60000;
    at += 6;

    if (end - at >= 3 && load<u8>(at) == 0x3a) {
      const second = inline.always(pair(at + 1));
      if (second > 59) return DEFERRED;
      milliseconds += second * 1000;
      at += 3;
      if (at < end && load<u8>(at) == 0x2e) {
        const first = ++at;
        for (let scale: u32 = 100; at < end && <u32>load<u8>(at) - 0x30 < 10; scale /= 10) {
          milliseconds += (<u32>load<u8>(at++) - 0x30) * scale;
        }
        if (at == first || at - first > 9) return DEFERRED;
      }
    }

    const zone = load<u8>(at);
    if (end - at == 6 && (zone == 0x2b || zone == 0x2d) && load<u8>(at, 3) == 0x3a) {
      const hours = inline.always(pair(at + 1));
      const minutes = inline.always(pair(at + 4));
      if (hours > 23 || minutes > 59) return DEFERRED;
      // 0x2c lies between the codes of plus and minus.
      milliseconds += (<i32>zone - 0x2c) * <i32>(hours * 60 + minutes) * 60000;
    } else if (at + <usize>(at < end && zone == 0x5a) != end) {
      return DEFERRED;
    }
  }
  return reinterpret<i64>(<f64>(<i64>days * 86400000 + milliseconds));
}
