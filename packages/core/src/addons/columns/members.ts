import { excerpt } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import type { RecordDescription } from '../../model/description.js';
import type { Layout } from '../../model/layout.js';
import type { Placements } from '../../read/row-values.js';
import { ARRAY, type Storage, storageOf, STRING } from './storage.js';

/** A value of a record that makes one column. */
export interface Member {
  /** The keys that lead to it. */
  readonly keys: readonly string[];
  readonly storage: Storage;
  /** Its number in `RowReader`, or `undefined` for the member that collects the unknown columns. */
  readonly field: number | undefined;
  /** Set where only a trailing delimiter made the column, which records lack while it is empty. */
  readonly omitEmpty?: boolean;
}

export function modelMembers({ name, members }: RecordDescription<unknown>, layout: Layout): Member[] {
  const paths = new Set<string>();
  const found = layout.fields.map(({ member, groups, path }, field): Member => {
    if (paths.has(path))
      throw new TabularError(
        'INVALID_MODEL',
        `two members of ${name} have the path ${excerpt(path)}; rename one`,
      );
    paths.add(path);
    const keys = [...groups.map((group) => group.member.key), member.key];
    return { keys, storage: storageOf(member.converter), field };
  });
  if (layout.hasExtra) found.push({ keys: [members.at(-1)!.key], storage: ARRAY, field: undefined });
  return found;
}

/** The members of records that are keyed by the header. */
export function headerMembers(extras: NonNullable<Placements['extras']>): Member[] {
  return extras.map(({ key, field, omitEmpty }) => ({ keys: [key], storage: STRING, field, omitEmpty }));
}
