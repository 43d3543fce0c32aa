export { convertColumn } from './columns';
export { BOUNDS, COOKED, DISTINCT, ESCAPED, INPUT, PROGRESS, ROWS, SLOTS, SPANS, UNITS } from './memory';
export { scan } from './scan';
export { isAscii, transcode, unescape } from './text';
