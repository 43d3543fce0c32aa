import { excerpt } from '../../errors/excerpt.js';
import type { Header } from '../../read/binding.js';
import { type Category, contentError, type FindingLog, structureWarning } from './finding-log.js';
import type { Profile } from './profile.js';

type Report = (category: Category, message: string, column?: number) => void;

function reporter(header: Header, log: FindingLog): Report {
  return (category, message, column) =>
    log.add(category, '', () => [message, header.error('HEADER_MISMATCH', message, column)]);
}

/** Warns of names that RFC 4180 allows, but that cannot tell their columns apart. */
export function checkNames(header: Header, log: FindingLog): void {
  const report = reporter(header, log);
  const seen = new Map<string, number>();
  header.names.forEach((name, column) => {
    const first = seen.get(name);
    if (!name.trim()) report(structureWarning('UNNAMED_COLUMN'), 'This column has no name.', column);
    else if (first === undefined) seen.set(name, column);
    else
      report(
        structureWarning('DUPLICATE_COLUMN'),
        `Column ${first + 1} is also named ${excerpt(name)}.`,
        column,
      );
  });
}

/** The columns that have each spelling, the first last. */
function columnsBy(names: readonly string[], spell: (name: string) => string): Map<string, number[]> {
  const columns = new Map<string, number[]>();
  for (let column = names.length - 1; column >= 0; column--) {
    const key = spell(names[column]);
    (columns.get(key) ?? columns.set(key, []).get(key)!).push(column);
  }
  return columns;
}

/** Reports where a header departs from a profile. Gives each field's column, or -1. */
export function matchProfile(header: Header, { fields, match }: Profile, log: FindingLog): number[] {
  const { names } = header;
  const report = reporter(header, log);
  const free = new Set(names.keys());
  const exact = columnsBy(names, (name) => name);
  const positions = fields.map(({ name }) => exact.get(name)?.pop() ?? -1);
  for (const column of positions) free.delete(column);

  const mayLack = match === 'superset' || match === 'partial';
  const mayAdd = match === 'subset' || match === 'partial';
  const loosely = (name: string): string => name.trim().toLowerCase();
  const loose = columnsBy(names, loosely);
  fields.forEach(({ name, required }, index) => {
    if (positions[index] >= 0 || (mayLack && !required)) return;
    // A misspelt name is one fault, not a missing column and an extra one, and its cells can still be checked.
    const near = loose
      .get(loosely(name))
      ?.filter((column) => free.has(column))
      .pop();
    const column = near ?? (match === 'exact' && names.length === fields.length ? index : -1);
    if (free.delete(column)) {
      positions[index] = column;
      const message = `This column is named ${excerpt(names[column])}, but should be ${excerpt(name)}.`;
      report(contentError('HEADER_MISMATCH'), message, column);
    } else {
      report(contentError('MISSING_COLUMN'), `The column ${excerpt(name)} is missing.`);
    }
  });

  const expected = new Set(fields.map(({ name }) => name));
  for (const column of free) {
    const name = excerpt(names[column]);
    if (expected.has(names[column])) {
      report(contentError('DUPLICATE_COLUMN'), `The column ${name} should be there only once.`, column);
    } else if (!mayAdd) {
      report(contentError('UNKNOWN_COLUMNS'), `The column ${name} is not expected.`, column);
    }
  }

  const found = positions.filter((column) => column >= 0);
  const early = match === 'exact' ? found.findIndex((column, index) => column < found[index - 1]) : -1;
  if (early > 0) {
    const [name, other] = [found[early], found[early - 1]].map((column) => excerpt(names[column]));
    report(contentError('COLUMN_ORDER'), `The column ${name} should come after ${other}.`, found[early]);
  }
  if (match === 'partial' && !found.length) {
    report(contentError('MISSING_COLUMN'), 'The file has none of the expected columns.');
  }
  return positions;
}
