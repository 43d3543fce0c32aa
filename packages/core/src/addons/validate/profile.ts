import { excerpt } from '../../errors/excerpt.js';
import type { CellType } from './cell-type.js';
import { BOUNDS, type Constraint, constraintsOf } from './constraints.js';
import { typeOf } from './field-types.js';
import { isJsonObject, ProfilePart } from './profile-part.js';

const MATCHES = ['exact', 'equal', 'subset', 'superset', 'partial'] as const;

/** What a profile asks of one column. */
export interface FieldRules {
  readonly name: string;
  readonly type: CellType;
  readonly missing: readonly string[];
  readonly required: boolean;
  readonly unique: boolean;
  readonly constraints: readonly Constraint[];
}

/** A Table Schema, checked and ready to run. */
export interface Profile {
  readonly fields: readonly FieldRules[];
  readonly match: (typeof MATCHES)[number];
  /** The sets of fields, by index, that no two rows may share. */
  readonly keys: readonly (readonly number[])[];
  /** The parts that are not checked, each in words. */
  readonly unsupported: readonly string[];
}

function compileField(
  source: unknown,
  index: number,
  missing: readonly string[],
  unsupported: string[],
): FieldRules {
  const given = isJsonObject(source) && source.name;
  const label = `field ${typeof given === 'string' ? excerpt(given) : index + 1}`;
  const field = new ProfilePart(source, label, unsupported);
  const name = field.text('name');
  if (name === undefined) throw field.invalid('name', 'is missing');
  const stated = field.get('constraints') ?? {};
  const part = new ProfilePart(stated, `the constraints of ${label}`, unsupported);
  const isCompared = Object.keys(stated).some((key) => key === 'enum' || Object.hasOwn(BOUNDS, key));
  const type = typeOf(field, isCompared);
  const rules = {
    name,
    type,
    missing: field.texts('missingValues') ?? missing,
    required: part.flag('required') ?? false,
    unique: part.flag('unique') ?? false,
    constraints: constraintsOf(field, part, type),
  };
  field.finish();
  part.finish();
  return rules;
}

/** Throws `INVALID_PROFILE` for what is no Table Schema. `nullValues` mean no value in every column. */
export function compileProfile(source: unknown, nullValues: readonly string[] = []): Profile {
  const unsupported: string[] = [];
  const schema = new ProfilePart(source, 'the profile', unsupported);
  const missing = schema.texts('missingValues') ?? [''];
  const fields = schema
    .list('fields')
    ?.map((field, index) => compileField(field, index, missing, unsupported));
  if (!fields?.length) throw schema.invalid('fields', 'must list the columns, as in [{ "name": "id" }]');

  const stated = schema.text('fieldsMatch') ?? 'exact';
  const match = MATCHES.find((each) => each === stated);
  if (!match) throw schema.invalid('fieldsMatch', `must be one of ${MATCHES.join(', ')}`);

  const keyOf = (property: string, names: unknown): number[] =>
    [names].flat().map((name) => {
      const index = fields.findIndex((field) => field.name === name);
      if (index < 0) throw schema.invalid(property, `names ${excerpt(String(name))}, which is not a field`);
      return index;
    });
  const primary = keyOf('primaryKey', schema.get('primaryKey') ?? []);
  const keys = [
    primary,
    ...(schema.list('uniqueKeys') ?? []).map((names) => keyOf('uniqueKeys', names)),
    ...fields.map(({ unique }, index) => (unique ? [index] : [])),
  ].filter((key) => key.length);
  schema.finish();

  return {
    fields: fields.map((field, index) => ({
      ...field,
      missing: [...field.missing, ...nullValues],
      required: field.required || primary.includes(index),
    })),
    match,
    keys: [...new Map(keys.map((key) => [[...key].sort().join(), key])).values()],
    unsupported,
  };
}
