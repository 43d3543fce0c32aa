export { DEFERRED_ROWS, ENDS, GAPS, HAS_GAPS, MAX_ROWS, SPELLINGS, SPELLINGS_BYTES, VALUES } from './areas';
export { packBooleans, packCodes, packNumbers, packPlainStrings, packStrings } from './cells';
export { listCells, takeBooleans, takeDates, takeNumbers } from './conversions';
export { takeShortNumbers } from './short-numbers';
