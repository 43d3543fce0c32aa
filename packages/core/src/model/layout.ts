import { excerpt, excerptList } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import type { CommonOptions } from '../options/options.js';
import { invalidOption } from '../options/settings.js';
import type { ColumnMember, NestedMember, RecordDescription } from './description.js';

/** A column member, wherever it is nested. Its place in `Layout.fields` is its number in `RowReader`. */
export interface Field {
  readonly member: ColumnMember;
  /** The keys that lead to it, as in `home.city`. */
  readonly path: string;
  readonly names: readonly string[];
  /** Its column when bound by order, or -1 where the call leaves it out. */
  readonly position: number;
  /** The nested records around it, the innermost last. */
  readonly groups: readonly Group[];
}

/** A nested member, and the ranges of fields and of columns that it covers. */
export interface Group {
  readonly member: NestedMember;
  readonly path: string;
  readonly firstField: number;
  readonly firstPosition: number;
  endField: number;
  endPosition: number;
}

/** A record's description, flattened into columns. */
export interface Layout {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly groups: readonly Group[];
  /** The number of columns, gaps included. */
  readonly width: number;
  readonly hasExtra: boolean;
  /** The path of a member whose place is not known. */
  readonly misplaced: string | undefined;
}

const layouts = new WeakMap<object, Layout>();

/** The number of unused places before each member. */
export function gapsOf({ members }: RecordDescription<unknown>): number[] {
  let next = 0;
  return members.map((member) => {
    if (member.kind === 'extra') return 0;
    const gap = (member.order ?? next) - next;
    next += gap + 1;
    return gap;
  });
}

/** Flattens a description, with the changes that the `columns` option makes. */
export function layoutOf(description: RecordDescription<unknown>, changes: CommonOptions['columns']): Layout {
  let layout = changes ? undefined : layouts.get(description);
  if (layout) return layout;

  const fields: Field[] = [];
  const groups: Group[] = [];
  const overrides = new Map(Object.entries(changes ?? {}));
  let width = 0;
  let misplaced: string | undefined;

  const walk = (
    record: RecordDescription<unknown>,
    prefix: string,
    around: Group[],
    leftOut: boolean,
  ): void => {
    const gaps = gapsOf(record);
    record.members.forEach((member, index) => {
      if (member.kind === 'extra') return;
      const path = around.length ? `${around.at(-1)!.path}.${member.key}` : member.key;
      if (member.key === record.misplaced && !leftOut) misplaced ??= path;
      if (!(gaps[index] >= 0))
        throw new TabularError(
          'INVALID_MODEL',
          `${description.name}.${path} has a repeated or negative order`,
        );
      if (!leftOut) width += gaps[index];
      const override = overrides.get(path);
      const omitted = leftOut || override === false;
      if (member.kind === 'column') {
        const names = override ? [override] : member.names.map((name) => prefix + name);
        fields.push({ member, path, names, position: omitted ? -1 : width++, groups: around });
        return;
      }
      const group = {
        member,
        path,
        firstField: fields.length,
        firstPosition: width,
        endField: 0,
        endPosition: 0,
      };
      groups.push(group);
      walk(member.record, override || prefix + member.prefix, [...around, group], omitted);
      group.endField = fields.length;
      group.endPosition = width;
    });
  };
  walk(description, '', [], false);

  if (changes) {
    const paths = [...fields, ...groups].map(({ path }) => path);
    const unknown = [...overrides.keys()].find((path) => !paths.includes(path));
    if (unknown !== undefined) {
      throw invalidOption(
        `option columns names ${excerpt(unknown)}, but the members of ${description.name} are ${excerptList(paths)}`,
      );
    }
  }
  const owners = new Map<string, string>();
  for (const { names, path, position } of fields) {
    for (const name of position < 0 ? [] : names) {
      const owner = owners.get(name) ?? path;
      if (owner !== path) {
        throw new TabularError(
          changes ? 'INVALID_OPTION' : 'INVALID_MODEL',
          `${owner} and ${path} of ${description.name} both have the column ${excerpt(name)}`,
        );
      }
      owners.set(name, path);
    }
  }

  layout = {
    name: description.name,
    fields,
    groups,
    width,
    hasExtra: description.members.at(-1)?.kind === 'extra',
    misplaced,
  };
  if (!changes) layouts.set(description, layout);
  return layout;
}

/** Throws unless the members can be told by their places alone. */
export function requireOrder({ name, misplaced }: Layout): void {
  if (misplaced === undefined) return;
  throw new TabularError(
    'INVALID_MODEL',
    `${name} is bound by order, but JavaScript moves a key such as ${excerpt(misplaced)} before the others. Give each member its order`,
  );
}

/** Sets a property whose name comes from a file or a model, where `__proto__` must be a name like any other. */
export function setOwn(target: object, key: string, value: unknown): void {
  if (key !== '__proto__') (target as Record<string, unknown>)[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}
