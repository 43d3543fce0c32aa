import type { FormatOptions } from 'tabulon';

/** The type that a column gets. */
export interface MemberType {
  readonly type: 'string' | 'number' | 'bigint' | 'boolean' | 'Date';
  /** Source text, where the type's default converter will not do. */
  readonly converter?: string | undefined;
  /** What the reader of the class should know of the choice. */
  readonly note?: string | undefined;
}

export interface InferredMember extends MemberType {
  readonly key: string;
  /** The name in the header, where the key is not that already. */
  readonly name: string | undefined;
  readonly nullable: boolean;
}

/** A record class as plain data. */
export interface InferredClass {
  readonly name: string;
  readonly options: FormatOptions;
  readonly members: readonly InferredMember[];
  readonly rowCount: number;
  /** What was assumed about the file as a whole. */
  readonly notes: readonly string[];
}
