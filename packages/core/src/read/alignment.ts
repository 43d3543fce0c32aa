import { Byte } from '../scan/grammar.js';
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
  const { bytes, bounds, grammar } = window;
  const places = placesOf(window, row);
  // Spaces are looked for in the bytes, as a cell's text may be shorter than what it takes there.
  const isPadded = places.map((_, column) => {
    const field = window.firstField(row) + column;
    const start = bounds[field * 2] - +window.isQuoted(field) * grammar.quote.length;
    return column > 0 && bytes[start - 2] === Byte.Space;
  });
  if (!isPadded.includes(true) && bytes[window.rowEnd(row) - 1] !== Byte.Space) return -1;
  return places.findIndex(
    ([, end], column) => column > 0 && !isPadded[column] && end < (names[column]?.[0] ?? 0),
  );
}
