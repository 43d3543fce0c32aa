import type { NamingConvention } from '@tabulon/decorators';

/** A module to import: a source file by its absolute path, or a package as the user's code names it. */
export type ModuleReference = { readonly file: string } | { readonly package: string };

/** An export of a module. */
export interface ExportReference {
  readonly module: ModuleReference;
  readonly exportName: string;
}

/** The value of a format option in a tag. */
export type OptionValue = string | number | boolean | null | readonly string[];

/** The types that `@TabularRecord({ converters })` can give a converter. */
export type PlainType = 'string' | 'number' | 'boolean' | 'bigint' | 'Date';

export type Literal = string | number | boolean | bigint;

/** The converter that follows from a type, or that a tag names. `name` is an export of `tabulon/generated`. */
export type ConverterModel =
  | { readonly kind: 'built-in'; readonly name: string; readonly defaultFor?: PlainType }
  | {
      readonly kind: 'polyfill';
      readonly name: string;
      readonly module: ModuleReference;
      readonly exportName: string;
    }
  | (ExportReference & { readonly kind: 'imported'; readonly wish: string; readonly path: readonly string[] })
  | { readonly kind: 'enum'; readonly members: readonly (readonly [string, string | number])[] }
  | { readonly kind: 'literals'; readonly values: readonly Literal[] }
  | { readonly kind: 'list'; readonly item: ConverterModel };

/** What a declaration says about having no value. */
export interface Presence {
  readonly nullable: boolean;
  readonly optional: boolean;
  readonly initializer?: 'empty' | 'value' | undefined;
}

interface CommonMember extends Presence {
  readonly key: string;
  /** Which of `null` and `undefined` its type includes. Its constructor parameter may take others. */
  readonly absent: readonly ('null' | 'undefined')[];
  /** Its place among the declarations, those of base classes first. */
  readonly position: number;
  /** The key in the naming convention of the class. */
  readonly name: string;
  /** The arguments of `@FieldName`. */
  readonly names?: readonly string[] | undefined;
  readonly order?: number | undefined;
}

export interface ColumnModel extends CommonMember {
  readonly kind: 'column';
  /** Absent where `@Converter` gives it. */
  readonly converter: ConverterModel | undefined;
  /** Set where the type, without `null` and `undefined`, is exactly this one. */
  readonly plainType: PlainType | undefined;
  /** The method of `RowReader` and `RowWriter` that suits the type. */
  readonly method: 'string' | 'number' | 'boolean' | 'date' | 'value';
  readonly writeOnly: boolean;
  /** The `Symbol.toStringTag` of its type, or of its items. */
  readonly tag: string | undefined;
}

export interface NestedModel extends CommonMember {
  readonly kind: 'nested';
  readonly record: RecordModel;
  /** The argument of `@FieldPrefix`. */
  readonly prefix: string | undefined;
}

export interface ExtraModel extends CommonMember {
  readonly kind: 'extra';
}

export type MemberModel = ColumnModel | NestedModel | ExtraModel;

/** A class whose members a record has through a mapped type. */
export interface LenderModel extends ExportReference {
  readonly name: string;
  readonly keys: readonly string[];
  readonly decoratedParameters: readonly string[];
}

/** What a class has from others that it does not extend. */
export interface LoansModel {
  readonly lenders: readonly LenderModel[];
  /** The members whose initializers are theirs. */
  readonly initializers: readonly string[];
}

/** What a record is like apart from its columns, by which its module notices that it has changed. */
export interface Footprint {
  /** Its public properties that are no columns. `undefined` where they depend on the compiler's libraries. */
  readonly others: readonly string[] | undefined;
  /** Lists of fields, each of which every compiler makes in that order. */
  readonly sequences: readonly (readonly string[])[];
  /** The number of an instance's fields that are no columns. Set where making one has no effect on anything else. */
  readonly spareFields: number | undefined;
  /** For each constructor parameter, the property that gets it as it is. Absent where the code is not in sight. */
  readonly stores: readonly (string | undefined)[] | undefined;
}

/** A record as plain data: all that the emitter knows of it. */
export interface RecordModel extends ExportReference {
  readonly name: string;
  /** The absolute path of the module that declares it. */
  readonly file: string;
  readonly naming: NamingConvention | undefined;
  readonly hasConverters: boolean;
  /** In column order, with an extra member last. */
  readonly members: readonly MemberModel[];
  readonly ignored: readonly string[];
  readonly parameters: readonly (string | undefined)[];
  readonly decoratedParameters: readonly string[];
  /**
   * How one is made: by its constructor, by a stand-in where that does nothing that assigning the members would not,
   * or as a plain object, for an interface or a type alias.
   */
  readonly form: 'constructor' | 'stand-in' | 'object';
  /** The format options of a tag. Those of a class are read at run time. */
  readonly format?: Readonly<Record<string, OptionValue>>;
  readonly loans?: LoansModel | undefined;
  /** What to do about a stale handler where generating again may not be enough. */
  readonly remedy?: string | undefined;
  readonly footprint: Footprint;
}

/** The members that a reader fills. */
export function readMembers(record: RecordModel): MemberModel[] {
  return record.members.filter((member) => member.kind !== 'column' || !member.writeOnly);
}
