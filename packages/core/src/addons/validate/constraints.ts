import { excerpt, excerptList, printable } from '../../errors/excerpt.js';
import type { CellType, Logical } from './cell-type.js';
import { type Category, contentError } from './finding-log.js';
import { amountOf } from './number-types.js';
import type { ProfilePart } from './profile-part.js';
import { plural } from './reader-findings.js';

/** One thing that a cell with a value must meet. */
export interface Constraint {
  readonly category: Category;
  readonly holds: (value: Logical, text: string) => boolean;
  /** What is wrong with a cell, to follow its quoted text. */
  readonly fault: (value: Logical) => string;
}

type Compare = (value: Logical, bound: Logical) => boolean;

/** For each bound: its test, and what an amount and a time must be. */
export const BOUNDS: Readonly<Record<string, readonly [Compare, amount: string, time: string]>> = {
  minimum: [(value, bound) => value >= bound, 'at least', 'no earlier than'],
  maximum: [(value, bound) => value <= bound, 'at most', 'no later than'],
  exclusiveMinimum: [(value, bound) => value > bound, 'more than', 'after'],
  exclusiveMaximum: [(value, bound) => value < bound, 'less than', 'before'],
};

/** What XML Schema's expressions have and JavaScript's would misread: name classes, blocks and subtraction. */
const XML_ONLY = /(?<!\\)\\(?:[iIcC]|[pP]\{Is)|\[[^\]]*[^\\\]]-\[[^\]]*\]\]/;

const spell = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

/** A value in a profile is a JSON value of the field's type, or is spelled as a cell is. */
function logicalOf(value: unknown, type: CellType, part: ProfilePart, key: string): Logical {
  if (typeof value === 'number' && type.order === 'amount') return amountOf(value);
  if (typeof value === 'boolean' && !type.length && !type.order) return value;
  const logical = type.cast(String(spell(value)));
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
      holds: (value) => compare(value, bound),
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

function compilePattern(source: string, part: ProfilePart): RegExp {
  // Unicode mode refuses needless escapes such as `\-`, which are common and mean the sign itself.
  const strict = source.replace(/\\([^])/g, (escape, sign: string) =>
    /[ -~]/.test(sign) && /\W|_/.test(sign) ? `\\x${sign.charCodeAt(0).toString(16)}` : escape,
  );
  try {
    return new RegExp(`^(?:${new RegExp(strict, 'u').source})$`, 'u');
  } catch {
    throw part.invalid('pattern', `is not a regular expression: ${excerpt(source)}`);
  }
}

function pattern(part: ProfilePart): Constraint[] {
  const source = part.text('pattern');
  if (source === undefined) return [];
  if (XML_ONLY.test(source)) {
    part.skip('pattern', source);
    return [];
  }
  const expression = compilePattern(source, part);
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
