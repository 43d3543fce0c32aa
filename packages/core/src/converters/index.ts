export { base16, base64 } from './binary.js';
export { boolean, booleanOf } from './boolean.js';
export { char, codePoint } from './character.js';
export { enumOf, oneOf } from './choice.js';
export { spreadsheetDate, unixMilliseconds, unixSeconds } from './dates/counted-dates.js';
export { date, dateOnly, dateTime } from './dates/date.js';
export { datePattern } from './dates/date-pattern.js';
export { decimal, decimalOf } from './numbers/decimal.js';
export { float64 } from './numbers/float.js';
export {
  bigint,
  int8,
  int16,
  int32,
  int64,
  int128,
  uint8,
  uint16,
  uint32,
  uint64,
  uint128,
} from './numbers/integer.js';
export { json } from './json.js';
export { list } from './list.js';
export { money } from './numbers/money.js';
export { float16, float32 } from './numbers/narrow-float.js';
export { postgresArray } from './postgres-array.js';
export { string } from './string.js';
export {
  duration,
  instant,
  plainDate,
  plainDateTime,
  plainTime,
  temporal,
  zonedDateTime,
} from './dates/temporal.js';
export { url } from './url.js';
export { uuid } from './uuid.js';
