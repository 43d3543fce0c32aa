export { convertBooleans, convertDates, convertNumbers, gather, guardStrings } from './columns';
export { BOUNDS, COOKED, DISTINCT, ESCAPED, INPUT, PROGRESS, ROWS, SLOTS, SPANS, UNITS } from './memory';
export { poolStrings } from './pool';
export { scan } from './scan';
export { unescape } from './unescape';
export { checkText, transcode } from './utf8';
