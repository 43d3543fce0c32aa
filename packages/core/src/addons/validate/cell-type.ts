/** The value of a cell, in a form that `===` compares rightly. That of an ordered type is an `Amount`. */
export type Logical = string | number | boolean;

/** A type of Table Schema, in one format. */
export interface CellType {
  /** What a cell must be, to follow "is not". */
  readonly expected: string;
  /** Gives `undefined` for a text that is not of the type. */
  readonly cast: (text: string) => Logical | undefined;
  /** The same for a JSON value in a profile, where the type has such values of its own. */
  readonly castJson?: (value: unknown) => Logical | undefined;
  /** How its values are ordered, if they are. */
  readonly order?: 'amount' | 'time';
  /** What the length of a value counts, if it has one. */
  readonly length?: { readonly unit: string; readonly of: (value: string) => number };
  /** Set where space around a cell is part of its value. */
  readonly keepsSpace?: boolean;
}
