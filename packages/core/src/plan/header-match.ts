import { unescapeFormula } from '../model/cell-rules.js';
import type { Field, Group, Layout } from '../model/layout.js';
import type { Settings } from '../options/settings.js';

/** How the names of a header pair with the fields of a model. */
export interface HeaderMatch {
  /** How many of the model's columns it names, and how many there are. */
  readonly matched: number;
  readonly expected: number;
  /** For each field its column, or -1. */
  readonly positions: readonly number[];
  /** The fields that it lacks and must have. */
  readonly missing: readonly Field[];
  /** A field that two columns answer to, or two fields that want one column. */
  readonly conflict: { readonly fields: readonly Field[]; readonly columns: readonly number[] } | undefined;
}

/** Applies the options that change header names. */
export function headerNames(fields: string[], { escapeFormulas, transformHeader }: Settings): string[] {
  const names = escapeFormulas ? fields.map((name) => unescapeFormula(name, false)) : fields;
  return transformHeader ? names.map((name, index) => transformHeader(name, index)) : names;
}

/** What is left of a name without its case, spaces, `_` and `-`. */
function loosely(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_-]/gu, '');
}

const SPELLINGS: readonly ((name: string) => string)[] = [(name) => name, (name) => name.trim(), loosely];

/** The last header of each model. Detection has most often just matched the very row that becomes the header. */
const lastMatches = new WeakMap<Layout, readonly [readonly string[], HeaderMatch]>();

export function matchHeader(layout: Layout, names: readonly string[]): HeaderMatch {
  let last = lastMatches.get(layout);
  if (last?.[0].length !== names.length || last[0].some((name, index) => name !== names[index])) {
    lastMatches.set(layout, (last = [[...names], pair(layout, names)]));
  }
  return last[1];
}

/** Pairs names with fields: exact matches first, then looser ones among what is left. */
function pair({ fields }: Layout, names: readonly string[]): HeaderMatch {
  const positions = fields.map(() => -1);
  const owners = new Map<number, Field>();
  const expected = fields.filter(({ position }) => position >= 0).length;
  let conflict: HeaderMatch['conflict'];

  for (const spell of SPELLINGS) {
    if (owners.size === expected || owners.size === names.length) break;
    const free = new Map<string, number[]>();
    names.forEach((name, column) => {
      const key = spell(name);
      if ((key || !name) && !owners.has(column)) (free.get(key) ?? free.set(key, []).get(key)!).push(column);
    });
    fields.forEach((field, index) => {
      if (field.position < 0 || positions[index] >= 0) return;
      const columns =
        field.names.length > 1
          ? [...new Set(field.names.flatMap((name) => free.get(spell(name)) ?? []))]
          : free.get(spell(field.names[0]));
      if (!columns?.length) return;
      const rival = owners.get(columns[0]);
      if (rival || columns.length > 1) conflict ??= { fields: rival ? [rival, field] : [field], columns };
      owners.set((positions[index] = columns[0]), field);
    });
  }

  // A nested record that need not be there may lack all its columns, but not some.
  const isExcused = ({ member, firstField, endField }: Group): boolean =>
    !!(member.optional || member.initializer) &&
    positions.slice(firstField, endField).every((position) => position < 0);
  const missing = fields.filter(
    ({ member, position, groups }, index) =>
      position >= 0 &&
      positions[index] < 0 &&
      !member.optional &&
      !member.initializer &&
      !member.writeOnly &&
      !groups.some(isExcused),
  );
  return { positions, missing, conflict, expected, matched: owners.size };
}
