import { DEFERRED } from './numbers';

/**
 * Matches eight bytes against a pattern, in which each digit is `0`. `slack` has 0x76 for a digit, 0x7f for a byte that
 * must be the pattern's, and 0 for one that is not looked at. In the result, each byte that was the first of two
 * digits holds their value. Where the bytes do not match, the result is all ones.
 */
function pairsIn(at: usize, pattern: u64, slack: u64): u64 {
  const wanted = ((slack >> 6) & 0x0101010101010101) * 0xff;
  const digits = (load<u64>(at) ^ pattern) & wanted;
  return ((digits + slack) | digits) & 0x8080808080808080 ? ~(<u64>0) : digits * 10 + (digits >> 8);
}

function byteOf(word: u64, index: u32): u32 {
  return (<u32>(word >> (index * 8))) & 0xff;
}

/** Reads `yyyy-MM-dd[(T| )HH:mm[:ss[.fraction]][Z|±HH:mm]]` as the bits of its time value. */
export function readDate(start: usize, end: usize): i64 {
  // The patterns are `0000-00-`, `00T00:00`, `:00` and `+00:00`, first byte lowest.
  const date = inline.always(pairsIn(start, 0x2d30302d30303030, 0x7f76767f76767676));
  const century = byteOf(date, 0);
  const inCentury = byteOf(date, 2);
  const month = byteOf(date, 5);
  const day = byteOf(inline.always(pairsIn(start + 8, 0x3030, 0x7676)), 0);
  if (end - start < 10 || month - 1 > 11 || !day) return DEFERRED;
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
    const time = inline.always(pairsIn(start + 8, 0x30303a3030543030, 0x76767f7676000000));
    const hour = byteOf(time, 3);
    const minute = byteOf(time, 6);
    if (end - at < 6 || (mark != 0x54 && mark != 0x20) || hour > 23 || minute > 59) return DEFERRED;
    milliseconds = (hour * 60 + minute) * 60000;
    at += 6;

    if (end - at >= 3 && load<u8>(at) == 0x3a) {
      const second = byteOf(inline.always(pairsIn(at, 0x30303a, 0x76767f)), 1);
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
    if (end - at == 6 && (zone == 0x2b || zone == 0x2d)) {
      const offset = inline.always(pairsIn(at, 0x30303a30302b, 0x76767f767600));
      const hours = byteOf(offset, 1);
      const minutes = byteOf(offset, 4);
      if (hours > 23 || minutes > 59) return DEFERRED;
      // 0x2c lies between the codes of plus and minus.
      milliseconds += (<i32>zone - 0x2c) * <i32>(hours * 60 + minutes) * 60000;
    } else if (at + <usize>(at < end && zone == 0x5a) != end) {
      return DEFERRED;
    }
  }
  return reinterpret<i64>(<f64>(<i64>days * 86400000 + milliseconds));
}
