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

/** Reports where a header departs from a profile. Gives each field's column, or -1. */
export function matchProfile(header: Header, { fields, match }: Profile, log: FindingLog): number[] {
  const { names } = header;
  const report = reporter(header, log);
  const free = new Set(names.keys());
  const positions = fields.map(({ name }) => {
    let column = names.indexOf(name);
    while (column >= 0 && !free.delete(column)) column = names.indexOf(name, column + 1);
    return column;
  });

  const mayLack = match === 'superset' || match === 'partial';
  const mayAdd = match === 'subset' || match === 'partial';
  const loosely = (name: string): string => name.trim().toLowerCase();
  fields.forEach(({ name, required }, index) => {
    if (positions[index] >= 0 || (mayLack && !required)) return;
    // A misspelt name is one fault, not a missing column and an extra one, and its cells can still be checked.
    const near = [...free].find((column) => loosely(names[column]) === loosely(name));
    const column = near ?? (match === 'exact' && names.length === fields.length ? index : -1);
    if (free.delete(column)) {
      positions[index] = column;
      const message = `This column is named ${excerpt(names[column])}, but should be ${excerpt(name)}.`;
      report(contentError('HEADER_MISMATCH'), message, column);
    } else {
      report(contentError('MISSING_COLUMN'), `The column ${excerpt(name)} is missing.`);
    }
  });

  for (const column of free) {
    const name = excerpt(names[column]);
    if (fields.some((field) => field.name === names[column])) {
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
