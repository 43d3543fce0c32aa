import type { Window } from '../scan/window.js';

/** Where each field of a record starts and ends in its line, counted in units of text. */
export function placesOf(window: Window, row: number): [start: number, end: number][] {
  window.decode();
  const first = window.firstField(row);
  const origin = window.spans[first * 2] - (window.bounds[first * 2] - window.rowStart(row));
  return Array.from({ length: window.width(row) }, (_, column) => {
    const field = first + column;
    const quotes = +window.isQuoted(field);
    return [window.spans[field * 2] - origin - quotes, window.spans[field * 2 + 1] - origin + quotes];
  });
}

/**
 * In columns that are aligned with spaces, an empty cell and a cell of two words make up for each other. This gives the
 * column of a word that stands under the name before its own, with room to spare after it, or else -1.
 */
export function strayWord(
  window: Window,
  row: number,
  names: readonly [start: number, end: number][],
): number {
  const places = placesOf(window, row);
  const gapBefore = (column: number): number => places[column][0] - places[column - 1][1];
  if (
    !places.some((_, column) => column && gapBefore(column) > 1) &&
    window.rowEnd(row) - window.rowStart(row) <= places.at(-1)![1]
  )
    return -1;
  return places.findIndex(
    ([, end], column) => column > 0 && gapBefore(column) === 1 && end < (names[column]?.[0] ?? 0),
  );
}
