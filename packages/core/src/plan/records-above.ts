// A search for the header must not pass over records: the file may have no header, and only mention the model's names.
import { TabularError } from '../errors/tabular-error.js';
import { absentValue, NO_VALUE } from '../model/cell-rules.js';
import type { Layout } from '../model/layout.js';
import type { Settings } from '../options/settings.js';
import type { Window } from '../scan/window.js';
import { ColumnPlan, fieldAt } from './column-plan.js';
import { Conventions } from './conventions.js';
import type { FoundHeader } from './find-header.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { headerAt, isIgnored, recordAt, textOf, usableDelimiters } from './line-split.js';
import { openPlan } from './plan.js';

/** How much a line looks like a record. */
const enum Likeness {
  None,
  /** Its cells are all there, but they are text, as a title's could be. */
  Filled,
  /** It also has a number, a date or another such value where the model wants one. */
  Typed,
}

function likenessOf(line: Window, positions: readonly number[], model: Layout, file: Conventions): Likeness {
  let filled = 0;
  let empty = 0;
  let isTyped = false;
  for (const [index, { member, names, groups }] of model.fields.entries()) {
    if (positions[index] < 0 || member.writeOnly) continue;
    const column = new ColumnPlan(member, positions[index], names[0], file);
    try {
      const text = column.textOf(line, fieldAt(line, 0, column.position));
      if (text?.trim()) {
        filled++;
        isTyped ||= !column.converter.keepsSpace;
        column.converter.parse(text, { locale: column.locale });
      } else if (absentValue(member) !== NO_VALUE || member.converter.readsEmpty || groups.length) {
        empty++;
      } else {
        return Likeness.None;
      }
    } catch (error) {
      if (!(error instanceof TabularError && error.code === 'AMBIGUOUS_VALUE')) return Likeness.None;
    }
  }
  if (empty ? filled < 2 : !filled) return Likeness.None;
  if (isTyped) return Likeness.Typed;
  return empty > filled ? Likeness.None : Likeness.Filled;
}

/** Judges a line under the header's dialect and columns, and in each usual dialect by order. */
function* judgeLine(
  lines: LineCursor,
  index: number,
  text: string,
  settings: Settings,
  model: Layout,
  header: FoundHeader,
): Pausable<Likeness> {
  const byOrder = model.fields.map(({ position }) => position);
  const others = usableDelimiters(settings).filter((delimiter) => text.includes(delimiter));
  let best = Likeness.None;
  for (const candidate of [header.dialect, ...others.map((delimiter) => ({ delimiter }))]) {
    const [, dialect] = yield* headerAt(lines, index, text, settings, candidate);
    const line = yield* recordAt(lines, index, settings, dialect);
    const file = new Conventions(openPlan({ dialect, firstLine: 1 }), settings);
    const hasWidth = (width: number): boolean => line.fieldCount >= width && line.isBare(0, width);
    // Any prose divides at its spaces, so a rare delimiter counts only with a typed value.
    const isPlausible =
      dialect.delimiter !== ' ' && (candidate === header.dialect || header.dialect.delimiter === ' ');
    const readings = [
      hasWidth(header.width) ? likenessOf(line, header.match.positions, model, file) : Likeness.None,
      line.fieldCount >= model.width && model.width > 1
        ? likenessOf(line, byOrder, model, file)
        : Likeness.None,
    ];
    if (readings.includes(Likeness.Typed)) return Likeness.Typed;
    if (isPlausible && (readings[0] || (readings[1] && header.dialect.delimiter === ' ')))
      best = Likeness.Filled;
  }
  return best;
}

/** Throws where the lines above a header, up to a blank one, hold a record. */
export function* refuseRecordsAbove(
  lines: LineCursor,
  settings: Settings,
  model: Layout,
  header: FoundHeader,
): Pausable<void> {
  let least = Likeness.Filled;
  for (let index = header.index - 1; index >= 0; index--) {
    const text = textOf(lines, (yield* lines.line(index))!);
    if (!text.replaceAll(header.dialect.delimiter, '').trim()) return;
    if (isIgnored(text, settings)) continue;
    const likeness = yield* judgeLine(lines, index, text, settings, model, header);
    if (likeness >= (text.startsWith('# ') ? Likeness.Typed : least)) {
      const headerLine = lines.firstLine + header.index;
      const reason =
        `this line reads as a record of ${model.name}, but the names of its columns come only on line ${headerLine}. ` +
        `If the file has no header, set header: false; if the lines above the names are no data, set skipLines: ${headerLine - 1}`;
      throw lines.error('MISSING_HEADER', reason, index);
    }
    least = Likeness.Typed;
  }
}
