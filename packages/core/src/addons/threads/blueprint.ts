// A reading's model, options and layout as plain data, without anything that a user's code has a part in.
import type { Convention } from '../../converters/built-in.js';
import { absentValue, NO_VALUE } from '../../model/cell-rules.js';
import type { ColumnMember, ExtraMember, NestedMember, RecordDescription } from '../../model/description.js';
import { type DescribedHandler, isDescribed } from '../../model/handler.js';
import type { Settings } from '../../options/settings.js';
import type { ReadingHandler } from '../../read/binding.js';
import type { Column } from '../../read/column.js';
import { objectReader } from '../../read/object-reader.js';
import type { RecordDecoder } from '../../read/record-decoder.js';
import type { Resumption } from '../../read/resumption.js';
import { type Construction, makesBlanks } from '../columns/construction.js';
import type { Member } from '../columns/members.js';
import { converterFrom, type Recipe, recipeOf, STRING_RECIPE } from './recipes.js';

type MemberSketch =
  | ExtraMember
  | (Omit<NestedMember, 'record'> & { readonly members: readonly MemberSketch[] })
  | (Omit<ColumnMember, 'converter'> & { readonly recipe: Recipe; readonly convention?: Convention });

export interface Blueprint {
  /** The members of a model, or else the keys of objects of strings. */
  readonly model: { readonly members: readonly MemberSketch[] } | { readonly keys: readonly string[] };
  readonly settings: Settings;
  readonly layout: Pick<Resumption, 'dialect' | 'header' | 'shape'>;
  /** The names in the header, as the options have changed them. */
  readonly names: readonly string[] | undefined;
  /** The columns that any thread can fill, by their places among the `Member`s. */
  readonly sharedMembers: readonly number[];
  /** The fields whose cells go to the calling thread as text. */
  readonly ownFields: readonly number[];
  /** Whether the calling thread has work on each row: such cells, or initializers. */
  readonly visitsRows: boolean;
}

/** The options that hold a user's code, or count from the start of the reading. */
const KEPT_BACK =
  'onError onWarning onProgress rejects signal transformHeader skip take part skipFooter encoding fallbackEncoding'.split(
    ' ',
  );

/** Takes the place of a column that is converted elsewhere: it refuses no cell, and has the same say in conventions. */
function standIn(
  { kind, key, names, order }: ColumnMember,
  { hasConventions, converter }: Column,
): MemberSketch {
  const convention = hasConventions && (converter.convention ?? 'currency');
  const place = { kind, key, names, ...(order !== undefined && { order }) };
  return { ...place, optional: true, recipe: STRING_RECIPE, ...(convention && { convention }) };
}

function sketchOf(member: ColumnMember, recipe: Recipe, hasBlanks: boolean): MemberSketch {
  const sketch: Record<string, unknown> = { ...member, recipe };
  delete sketch.converter;
  if (!hasBlanks || !member.initializer) return sketch as MemberSketch;
  if (member.nullable) sketch.initializer = 'value';
  // It gives `undefined` just the same, and its empty cells are packed in bulk.
  else Object.assign(sketch, { initializer: undefined, optional: true });
  return sketch as MemberSketch;
}

function sketchesOf(description: RecordDescription<unknown>, columns: Iterator<Column>): MemberSketch[] {
  return description.members.map((member) => {
    if (member.kind === 'extra') return member;
    if (member.kind === 'nested') {
      const { record, ...rest } = member;
      return { ...rest, members: sketchesOf(record, columns) };
    }
    const column: Column = columns.next().value;
    const recipe = recipeOf(member.converter);
    return recipe === undefined
      ? standIn(member, column)
      : sketchOf(member, recipe, makesBlanks(description));
  });
}

/** Whether the calling thread could take a row's own fields one by one, without knowing more of the row. */
function isSeparable(
  { cells }: RecordDecoder<unknown>,
  ownFields: readonly number[],
  construction: Construction | undefined,
): boolean {
  const { columns, placements } = cells;
  return (placements.groups ?? []).every(({ member, firstField, endField, firstPosition, endPosition }) => {
    const mayBeMissing = absentValue(member) !== NO_VALUE || firstPosition === endPosition;
    const hasUsersCode = columns
      .slice(firstField, endField)
      .some(
        (_, index) => construction?.takesBlank(firstField + index) || ownFields.includes(firstField + index),
      );
    const hasDefault = member.initializer && construction?.hasDefaults;
    return !mayBeMissing || !(hasUsersCode || hasDefault);
  });
}

/** Gives `undefined` where other threads could not help. `members` are those of columns that need no records. */
export function blueprintOf(
  decoder: RecordDecoder<unknown>,
  members: readonly Member[],
  construction: Construction | undefined,
): Blueprint | undefined {
  const { handler, cells, stream } = decoder;
  const { columns, placements } = cells;
  const description = isDescribed(handler) ? handler.model().description : undefined;
  const sharedMembers = [...members.keys()].filter((index) => {
    const { field } = members[index];
    return field !== undefined && recipeOf(columns[field].spec.converter) !== undefined;
  });
  const sharedFields = new Set(sharedMembers.map((index) => members[index].field));
  const ownFields = [...columns.keys()].filter((field) => !sharedFields.has(field));
  if (stream.settings.skipRow || !isSeparable(decoder, ownFields, construction)) return undefined;

  const { dialect, header, shape } = decoder.resumption();
  const options = Object.entries(stream.settings).filter(([name]) => !KEPT_BACK.includes(name));
  return {
    model: description
      ? { members: sketchesOf(description, columns.values()) }
      : { keys: placements.extras!.map(({ key }) => key) },
    settings: { ...Object.fromEntries(options), limits: { ...stream.settings.limits, inputBytes: Infinity } },
    layout: { dialect, header, shape },
    names: decoder.headers,
    sharedMembers,
    ownFields,
    visitsRows: sharedMembers.length < members.length || !!construction?.hasDefaults,
  };
}

function descriptionOf(sketches: readonly MemberSketch[]): RecordDescription<unknown> {
  const members = sketches.map((sketch) => {
    if (sketch.kind === 'extra') return sketch;
    if (sketch.kind === 'nested') return { ...sketch, record: descriptionOf(sketch.members) };
    const { recipe, convention } = sketch;
    return {
      ...sketch,
      converter: convention ? { ...converterFrom(recipe), convention } : converterFrom(recipe),
    };
  });
  // What a user's initializer would give stays `undefined`, for the calling thread to fill in.
  const blank = Object.fromEntries(
    sketches.map((sketch) => {
      const isNull = sketch.kind !== 'extra' && sketch.initializer === 'empty';
      return [sketch.key, isNull ? null : undefined];
    }),
  );
  return { name: 'piece', members, parameters: [], construct: () => ({ ...blank }) };
}

export function handlerOf({ model }: Blueprint): ReadingHandler<unknown> {
  if ('keys' in model) return objectReader(model.keys);
  const description = descriptionOf(model.members);
  const handler: DescribedHandler<unknown> = { name: description.name, model: () => ({ description }) };
  return handler;
}
