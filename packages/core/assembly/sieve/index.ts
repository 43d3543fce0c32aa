// Splitting calls these in turn on a window's bytes: `outline`, `listRows`, `listCells`, `checkCells` and `passUpTo`.
export { ENTRIES, INITIALS, MAX_WATCHES, REPORT, SKELETONS, TAGS, UNKNOWN, WATCHES } from './areas';
export { checkCells, listCells } from './cells';
export { outline } from './outline';
export { listRows, passUpTo } from './rows';
