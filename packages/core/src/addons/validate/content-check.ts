import { excerpt, excerptList } from '../../errors/excerpt.js';
import type { Logical } from './cell-type.js';
import { type Category, contentError } from './finding-log.js';
import type { Profile } from './profile.js';
import { EMPTY_CELL } from './reader-findings.js';
import { SeenValues } from './seen-values.js';

/** Logs a finding in the current row. `column` counts from 0. */
export type ReportCell = (
  category: Category,
  subject: number | string,
  column: number,
  words: () => string,
) => void;

const EMPTY_VALUE = contentError('EMPTY_VALUE');
const INVALID_VALUE = contentError('INVALID_VALUE');
const DUPLICATE_VALUE = contentError('DUPLICATE_VALUE');

/** Holds the rows of one input to a profile. */
export class ContentCheck {
  private readonly keys: { readonly fields: readonly number[]; readonly seen: SeenValues }[];
  private readonly values: (Logical | undefined)[];
  private readonly longestMissing: number;

  /** `positions` has each field's column, or -1. */
  constructor(
    private readonly profile: Profile,
    private readonly positions: readonly number[],
    private readonly report: ReportCell,
  ) {
    this.keys = profile.keys.map((fields) => ({ fields, seen: new SeenValues() }));
    this.values = positions.map(() => undefined);
    this.longestMissing = profile.fields
      .flatMap(({ missing }) => missing)
      .reduce((longest, { length }) => Math.max(longest, length), 0);
  }

  check(cells: readonly string[], line: number): void {
    const { positions, values } = this;
    for (let field = 0; field < positions.length; field++) {
      if (positions[field] >= 0) values[field] = this.checkCell(field, cells[positions[field]] ?? '');
    }
    for (const { fields, seen } of this.keys) {
      const value = fields.length === 1 ? values[fields[0]] : this.combine(fields);
      const first = value === undefined ? undefined : seen.add(value, line);
      if (first !== undefined) this.reportDuplicate(fields, cells, first);
    }
  }

  /** Gives the cell's value, if it has one. The words are made elsewhere: a closure here would cost every cell. */
  private checkCell(field: number, text: string): Logical | undefined {
    const { type, missing, required, constraints } = this.profile.fields[field];
    if (text.length <= this.longestMissing && missing.includes(text)) {
      if (required) this.reportEmpty(field, text);
      return undefined;
    }
    const value = type.cast(text);
    if (value === undefined) {
      if (!type.keepsSpace && text.trim() !== text) return this.checkCell(field, text.trim());
      this.reportType(field, text);
      return undefined;
    }
    for (let index = 0; index < constraints.length; index++) {
      const { holds, category, fault } = constraints[index];
      if (!holds(value, text)) this.reportCell(category, field, text, fault.bind(undefined, value));
    }
    return value;
  }

  /** As in SQL, a key with a missing part equals no other. */
  private combine(fields: readonly number[]): string | undefined {
    const parts = fields.map((field) => this.values[field]);
    return parts.includes(undefined) ? undefined : JSON.stringify(parts.map(String));
  }

  private reportCell(category: Category, field: number, text: string, fault: () => string): void {
    const column = this.positions[field];
    this.report(category, column, column, () => `${excerpt(text)} ${fault()}.`);
  }

  private reportType(field: number, text: string): void {
    this.reportCell(INVALID_VALUE, field, text, () => `is not ${this.profile.fields[field].type.expected}`);
  }

  private reportEmpty(field: number, text: string): void {
    const column = this.positions[field];
    this.report(EMPTY_VALUE, column, column, () =>
      text ? `${EMPTY_CELL} ${excerpt(text)} counts as none.` : EMPTY_CELL,
    );
  }

  private reportDuplicate(fields: readonly number[], cells: readonly string[], first: number): void {
    const columns = fields.map((field) => this.positions[field]);
    this.report(DUPLICATE_VALUE, columns.join(), columns[0], () => {
      const texts = excerptList(columns.map((column) => cells[column] ?? ''));
      const names = excerptList(fields.map((field) => this.profile.fields[field].name));
      return fields.length === 1
        ? `${texts} is also on line ${first}, but each row needs a value of its own here.`
        : `${texts} are also on line ${first}, but no two rows may have the same ${names}.`;
    });
  }
}
