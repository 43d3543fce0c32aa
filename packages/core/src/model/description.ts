import type { FormatOptions, TabularConverter } from '@tabulon/decorators';

/** What a member's declaration says about having no value. */
export interface MemberPresence {
  /** Its type includes `null`. */
  readonly nullable?: boolean;
  /** Its type includes `undefined`. */
  readonly optional?: boolean;
  /**
   * It has an initializer or a parameter default, which an empty cell leaves in place: `'empty'` for `null` or
   * `undefined`, `'value'` for anything else.
   */
  readonly initializer?: 'empty' | 'value';
}

/** A member that is one column. */
export interface ColumnMember extends MemberPresence {
  readonly kind: 'column';
  readonly key: string;
  /** The name that is written, then its aliases. */
  readonly names: readonly string[];
  readonly order?: number;
  readonly converter: TabularConverter<unknown>;
  /** Its type is `string`, so its converter is asked about the empty text too. */
  readonly isString?: boolean;
  /** A getter: written, never read. */
  readonly writeOnly?: boolean;
}

/** A member that is a record of its own, spread over several columns. */
export interface NestedMember extends MemberPresence {
  readonly kind: 'nested';
  readonly key: string;
  /** Put before each name of the nested record, separator included: `'home.'`. */
  readonly prefix: string;
  readonly order?: number;
  readonly record: RecordDescription<unknown>;
}

/** A member of type `Record<string, string>` that collects the unknown columns. Only in the outermost record. */
export interface ExtraMember {
  readonly kind: 'extra';
  readonly key: string;
}

export type MemberDescription = ColumnMember | NestedMember | ExtraMember;

/** A record as plain data: what the interpreter runs, and what generated code is a faster spelling of. */
export interface RecordDescription<T> {
  readonly name: string;
  /**
   * In column order, with an extra member last. An `order` counts members, not columns: a nested record takes
   * one place. Each place that no member takes is one gap.
   */
  readonly members: readonly MemberDescription[];
  /** The members that `construct` takes, by key; `undefined` for a parameter that is left out. */
  readonly parameters: readonly (string | undefined)[];
  /** Makes the object. The other members are assigned afterwards, in order. */
  readonly construct: (values: readonly unknown[]) => T;
  /** The key of a member that may not be in the place where it was written, so that only names can bind the record. */
  readonly misplaced?: string;
  /** Defaults for the options of each call. Those of a nested record do not apply. */
  readonly options?: FormatOptions;
}
