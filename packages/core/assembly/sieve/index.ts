// Splitting calls these in turn on a window's bytes: `outline`, `listRows`, `findSigns`, `listCells`, `checkCells` and `passUpTo`.
export {
  ENTRIES,
  INITIALS,
  LAST_COLUMNS,
  MAX_WATCHES,
  PATTERN_BYTES,
  REPORT,
  SKELETONS,
  TAGS,
  UNKNOWN,
  WATCHES,
} from './areas';
export { checkCells, listCells } from './cells';
export { outline } from './outline';
export { listRows, passUpTo } from './rows';
export { findSigns } from './signs';
