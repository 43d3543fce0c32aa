import { excerpt } from '../../errors/excerpt.js';
import { invalidOption } from '../../options/settings.js';
import type { Query } from './key-sequence.js';

/** A column, as the catalog describes it. */
export interface TableColumn {
  readonly name: string;
  /** The name of its type, or of its items' type, beneath any domains: `timestamptz`. */
  readonly baseType: string;
  readonly isArray: boolean;
  /** The SQL that computes its default as text, if it has one. */
  readonly defaultText: string | null;
  /** It is a serial or identity column. */
  readonly hasSequence: boolean;
  /** It is a key that the server makes, so `null` can only ask for that. */
  readonly isGeneratedKey: boolean;
}

export interface Table {
  readonly name: string;
  /** Its schema and name, in quotes. */
  readonly sql: string;
  readonly schemaSql: string;
  /** Whether the user can tell by a query that it is empty. A view may hide what is written through it. */
  readonly showsItsRows: boolean;
  readonly columns: readonly TableColumn[];
}

export const quote = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;

// The result is one text, so that it does not depend on the type parsers that the program has set in `pg`.
const DESCRIBE = `
  SELECT json_build_object(
    'name', relname,
    'sql', format('%I.%I', nspname, relname),
    'schemaSql', quote_ident(nspname),
    'showsItsRows', relkind IN ('r', 'p') AND has_any_column_privilege(pg_class.oid, 'SELECT'),
    'columns', (
      SELECT coalesce(json_agg(json_build_object(
        'name', attname,
        'baseType', base.name,
        'isArray', base.is_array,
        'defaultText', '(' || filler.expression || ')::' || format_type(atttypid, -1) || '::text',
        'hasSequence', counter.name IS NOT NULL,
        'isGeneratedKey', attnotnull AND filler.expression IS NOT NULL AND (counter.name IS NOT NULL OR EXISTS (
          SELECT FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p' AND conkey = ARRAY[attnum]
        ))
      ) ORDER BY attnum), '[]')
      FROM pg_attribute
      JOIN pg_type own ON own.oid = atttypid
      LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
      CROSS JOIN pg_get_serial_sequence(format('%I.%I', nspname, relname), attname) counter(name)
      CROSS JOIN LATERAL (
        SELECT CASE
          WHEN attidentity <> '' THEN 'nextval(' || quote_literal(counter.name) || ')'
          ELSE coalesce(pg_get_expr(adbin, adrelid), pg_get_expr(own.typdefaultbin, 0))
        END
      ) filler(expression)
      CROSS JOIN LATERAL (
        WITH RECURSIVE chain(type, depth, is_array) AS (
          SELECT atttypid, 0, false
          UNION ALL
          SELECT CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, depth + 1, is_array OR typtype <> 'd'
          FROM chain JOIN pg_type ON pg_type.oid = chain.type
          WHERE typtype = 'd' OR typcategory = 'A'
        )
        SELECT typname, is_array FROM chain JOIN pg_type ON pg_type.oid = chain.type ORDER BY depth DESC LIMIT 1
      ) base(name, is_array)
      WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    )
  )::text AS description
  FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
  WHERE pg_class.oid = to_regclass($1)`;

/** What a name may stand for, as SQL: first itself, and then, if it has a dot, a schema and a table. */
function readingsOf(name: string, schema: string | undefined): string[] {
  if (schema !== undefined) return [`${quote(schema)}.${quote(name)}`];
  const parts = /^([^.]+)\.(.+)$/s.exec(name)?.slice(1);
  return parts ? [quote(name), parts.map(quote).join('.')] : [quote(name)];
}

/** Finds a table, and those of its columns that can be written. */
export async function describeTable(query: Query, name: string, schema: string | undefined): Promise<Table> {
  for (const reading of readingsOf(name, schema)) {
    const [found] = await query<{ description: string }>(DESCRIBE, [reading]);
    if (found) return JSON.parse(found.description) as Table;
  }
  const place = schema === undefined ? 'on the search path' : `in the schema ${excerpt(schema)}`;
  throw invalidOption(
    `there is no table ${excerpt(name)} ${place}; give the name as it is stored, without quotes`,
  );
}
