import { USUAL_NULLS } from './column-survey.js';

type Rows = readonly (readonly string[])[];
type Kind = 'none' | 'year' | 'number' | 'date' | 'text';

function kindOf(cell: string = ''): Kind {
  const text = cell.trim();
  if (!text || USUAL_NULLS.includes(text)) return 'none';
  if (/^(?:19|20)\d\d$/.test(text)) return 'year';
  if (/^\d{1,4}([/.-])(?:\d\d?|[a-z]{3})\1\d{1,4}(?:[ T]\d.*)?$|^\d\d?:\d\d(?::[\d.]+)?$/i.test(text))
    return 'date';
  return /^[(+-]?\p{Sc}?[\d.,]*\d(?:e[+-]?\d+|\s?\p{Sc}|[)-])?$/iu.test(text) ? 'number' : 'text';
}

/** For each column that holds only numbers or dates below the first row: that row's kind, and the kinds below it. */
function typedColumns([first = [], ...rest]: Rows): [first: Kind, below: Set<Kind>][] {
  return first.flatMap((cell, column): [Kind, Set<Kind>][] => {
    const below = new Set(rest.map((cells) => kindOf(cells[column])));
    below.delete('none');
    return below.size && !below.has('text') ? [[kindOf(cell), below]] : [];
  });
}

/** Whether the first row has values where the others do, and of their kind. Years and counting from 0 name columns. */
export function startsWithData(rows: Rows): boolean {
  const typed = typedColumns(rows).filter(([first]) => first !== 'none');
  const counts = (rows[0] ?? []).filter(Boolean);
  const isNumbering = counts.length > 1 && counts.every((cell, column) => cell === String(column));
  const isAlike = ([first, below]: (typeof typed)[number]): boolean =>
    first === 'year'
      ? below.size === 1 && below.has(first)
      : below.has(first) || (first === 'number' && below.has('year'));
  return typed.length > 0 && typed.every(isAlike) && !isNumbering;
}

/** Whether the first row has text, and no value, in the columns where the others have only values. */
export function hasUnits(rows: Rows): boolean {
  const kinds = typedColumns(rows).map(([first]) => first);
  return kinds.includes('text') && kinds.every((kind) => kind === 'text' || kind === 'none');
}
