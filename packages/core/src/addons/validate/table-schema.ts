/** One column of a {@link TableSchema}. */
export interface TableSchemaField {
  /** The name in the header, exactly. */
  readonly name: string;
  /** Such as `'string'`, `'integer'`, `'number'`, `'boolean'` or `'date'`. Default: `'any'`. */
  readonly type?: string | undefined;
  /** Such as `'email'` for a string, or `'%d/%m/%Y'` for a date. Default: `'default'`. */
  readonly format?: string | undefined;
  /** What each cell must meet. Bounds and allowed values are JSON values, or strings spelled as the cells are. */
  readonly constraints?:
    | {
        readonly required?: boolean | undefined;
        readonly unique?: boolean | undefined;
        readonly minimum?: number | string | undefined;
        readonly maximum?: number | string | undefined;
        readonly exclusiveMinimum?: number | string | undefined;
        readonly exclusiveMaximum?: number | string | undefined;
        readonly minLength?: number | undefined;
        readonly maxLength?: number | undefined;
        readonly pattern?: string | undefined;
        readonly enum?: readonly unknown[] | undefined;
        readonly [other: string]: unknown;
      }
    | undefined;
  /** The standard's other properties, such as `missingValues`, `decimalChar` and `trueValues`. */
  readonly [other: string]: unknown;
}

/** A profile in the format of Frictionless Table Schema, version 1 or 2. It is checked when it is used. */
export interface TableSchema {
  /** The columns. */
  readonly fields: readonly TableSchemaField[];
  /** How the header must fit: `'exact'`, `'equal'`, `'subset'`, `'superset'` or `'partial'`. Default: `'exact'`. */
  readonly fieldsMatch?: string | undefined;
  /** The cells that mean no value. Default: `['']`. */
  readonly missingValues?:
    readonly (string | { readonly value: string; readonly label?: string })[] | undefined;
  /** The columns that are required, and together unique. */
  readonly primaryKey?: string | readonly string[] | undefined;
  /** Other sets of columns that are together unique. */
  readonly uniqueKeys?: readonly (readonly string[])[] | undefined;
  /** The standard's other properties. One that is not checked gives a warning. */
  readonly [other: string]: unknown;
}
