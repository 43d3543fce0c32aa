import { excerpt, excerptList, printable } from '../../errors/excerpt.js';
import { compareAmounts } from './amounts.js';
import type { CellType, Logical } from './cell-type.js';
import { type Category, contentError } from './finding-log.js';
import type { ProfilePart } from './profile-part.js';
import { plural } from './reader-findings.js';
import { compileXmlPattern } from './xml-pattern.js';

/** One thing that a cell with a value must meet. */
export interface Constraint {
  readonly category: Category;
  readonly holds: (value: Logical, text: string) => boolean;
  /** What is wrong with a cell, to follow its quoted text. */
  readonly fault: (value: Logical) => string;
}

/** Judges what `compareAmounts` gives for a value and its bound. */
type Compare = (order: number) => boolean;

/** For each bound: its test, and what an amount and a time must be. */
export const BOUNDS: Readonly<Record<string, readonly [Compare, amount: string, time: string]>> = {
  minimum: [(order) => order >= 0, 'at least', 'no earlier than'],
  maximum: [(order) => order <= 0, 'at most', 'no later than'],
  exclusiveMinimum: [(order) => order > 0, 'more than', 'after'],
  exclusiveMaximum: [(order) => order < 0, 'less than', 'before'],
};

const spell = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** A value in a profile is a JSON value of the field's type, or is spelled as a cell is. */
function logicalOf(value: unknown, type: CellType, part: ProfilePart, key: string): Logical {
  const logical = type.castJson?.(value) ?? type.cast(String(spell(value)));
  if (logical !== undefined) return logical;
  throw part.invalid(key, `has ${excerpt(String(spell(value)))}, which is not ${type.expected}`);
}

function bounds(part: ProfilePart, type: CellType): Constraint[] {
  if (!type.order) return [];
  return Object.entries(BOUNDS).flatMap(([key, [compare, amount, time]]) => {
    const given = part.get(key);
    if (given === undefined) return [];
    const bound = logicalOf(given, type, part, key);
    return {
      category: contentError('OUT_OF_RANGE'),
      holds: (value) => compare(compareAmounts(value, bound)),
      fault: () => `must be ${type.order === 'time' ? time : amount} ${printable(spell(given))}`,
    };
  });
}

function lengths(part: ProfilePart, { length }: CellType): Constraint[] {
  if (!length) return [];
  const least = part.count('minLength') ?? 0;
  const most = part.count('maxLength') ?? Infinity;
  if (!least && most === Infinity) return [];
  const holds = (value: Logical): boolean => {
    const size = length.of(value as string);
    return size >= least && size <= most;
  };
  const fault = (value: Logical): string => {
    const size = length.of(value as string);
    const wanted =
      least === most ? `exactly ${most}` : size < least ? `at least ${least}` : `at most ${most}`;
    return `has ${plural(size, length.unit)}, but must have ${wanted}`;
  };
  return [{ category: contentError('WRONG_LENGTH'), holds, fault }];
}

function compilePattern(source: string, part: ProfilePart): RegExp | undefined {
  try {
    return compileXmlPattern(source);
  } catch {
    throw part.invalid('pattern', `is not a regular expression: ${excerpt(source)}`);
  }
}

function pattern(part: ProfilePart): Constraint[] {
  const source = part.text('pattern');
  if (source === undefined) return [];
  const expression = compilePattern(source, part);
  if (!expression) {
    part.skip('pattern', source);
    return [];
  }
  return [
    {
      category: contentError('PATTERN_MISMATCH'),
      holds: (_value, text) => expression.test(text),
      fault: () => `does not have the required form, which is ${printable(source)}`,
    },
  ];
}

function allowed(given: unknown[] | undefined, type: CellType, part: ProfilePart, key: string): Constraint[] {
  if (!given) return [];
  const values = new Set(given.map((value) => logicalOf(value, type, part, key)));
  return [
    {
      category: contentError('NOT_ALLOWED'),
      holds: (value) => values.has(value),
      fault: () => `is not one of the allowed values: ${excerptList(given.map(spell))}`,
    },
  ];
}

/** The constraints of a field that look at one value. One that its type cannot have is left unread. */
export function constraintsOf(field: ProfilePart, part: ProfilePart, type: CellType): Constraint[] {
  return [
    ...bounds(part, type),
    ...lengths(part, type),
    ...pattern(part),
    ...allowed(part.list('enum'), type, part, 'enum'),
    ...allowed(field.values('categories'), type, field, 'categories'),
  ];
}
