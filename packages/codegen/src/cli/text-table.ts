import { printable } from '../output/format-diagnostic.js';

const MAX_CELL_WIDTH = 40;
const MIN_CELL_WIDTH = 8;
const GAP = '  ';
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-ヿ！-｠￠-￦\p{Emoji_Presentation}]/u;
const NUMBER = /^[(+−-]?\p{Sc}?[\d.,' ]*\d ?[\p{Sc}%)-]?$/u;

function widthOf(text: string): number {
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, '')].reduce(
    (width, character) => width + (WIDE.test(character) ? 2 : 1),
    0,
  );
}

function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const characters = [...text].slice(0, width);
  while (widthOf(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}

/** Lays rows out in columns, with numbers to the right. Long cells are cut, the more so if the lines exceed `maxWidth`. */
export function formatTable(
  headers: readonly string[] | undefined,
  rows: readonly (readonly string[])[],
  maxWidth: number = Infinity,
): string[] {
  const shown = (cell: string): string => printable(cell.slice(0, 500).replace(/\r\n?|\n/g, '↵'));
  const all = (headers ? [headers, ...rows] : rows).map((cells) => cells.map(shown));
  const natural: number[] = [];
  for (const cells of all)
    cells.forEach((cell, at) => (natural[at] = Math.max(natural[at] ?? 1, widthOf(cell))));

  let limit = MAX_CELL_WIDTH;
  const lineWidth = (): number =>
    natural.reduce((sum, width) => sum + Math.min(width, limit) + GAP.length, -GAP.length);
  while (limit > MIN_CELL_WIDTH && lineWidth() > maxWidth) limit--;
  const widths = natural.map((width) => Math.min(width, limit));
  const isNumeric = widths.map(
    (_, at) => rows.some((cells) => cells[at]) && rows.every((cells) => !cells[at] || NUMBER.test(cells[at])),
  );

  const lines = all.map((cells) =>
    cells
      .map((cell, at) => {
        const text = cut(cell, widths[at]);
        const padding = ' '.repeat(widths[at] - widthOf(text));
        return isNumeric[at] ? padding + text : text + padding;
      })
      .join(GAP)
      .trimEnd(),
  );
  if (headers) lines.splice(1, 0, widths.map((width) => '─'.repeat(width)).join(GAP));
  return lines;
}
