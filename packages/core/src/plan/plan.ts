// What is decided about one input, as plain data, which parts store. Only this folder guesses; everything else follows its plan.
import type { Convention } from '../converters/built-in.js';
import type { Layout } from '../model/layout.js';
import type { Detected } from '../scan/grammar.js';
import type { TitleSearch } from './titles.js';

/** What a handler knows that helps to plan. */
export interface Expectation {
  readonly header: boolean | 'skip';
  /** The record's columns, where they are bound by name. */
  readonly model?: Layout | undefined;
  /** The number of columns, where they are bound by order. */
  readonly width?: number | undefined;
  /** `TITLE_SEARCH`, where there may be a header and no `model` to find it by. Only such handlers pay for that code. */
  readonly titleSearch?: TitleSearch | undefined;
}

/** Where the table is, and how its lines divide. It never changes. */
export interface FileLayout {
  readonly dialect: Detected;
  /** The physical line on which the table starts. */
  readonly firstLine: number;
}

/** A column's answer to one question. It only ever moves down this list. */
export interface ConventionState {
  status: 'open' | 'assumed' | 'shown' | 'contradicted';
  /** The first that was assumed or shown. */
  answer: string | undefined;
  /** The row at which it took this status. */
  since: number;
  /** A second row has shown the same, so the answer is not that of one odd cell. */
  isConfirmed: boolean;
}

export interface ColumnConventions extends Record<Convention, ConventionState> {
  readonly position: number;
  /** The first cell that showed an answer, as the input has it. */
  firstShown: string | undefined;
  /** It holds integers among which `1.000` is not likely to mean one. */
  isDoubted: boolean;
  /** A cell with two readings has made it look through the sample. */
  isSurveyed: boolean;
}

export interface FileConventions {
  readonly columns: ColumnConventions[];
  /** Some column has a decimal comma, so a point is not taken for granted in any other. */
  showsComma: boolean;
  /** A sample has been searched for one. */
  isSearched: boolean;
  /** Some column has been read with a decimal point that nothing had shown. */
  hasAssumed: boolean;
  /** Rows came before these whose cells are not known, so a column that is not in `columns` settles no cell. */
  isBlind?: boolean;
}

export interface Plan {
  readonly layout: FileLayout;
  readonly conventions: FileConventions;
}

export function openPlan(layout: FileLayout): Plan {
  return { layout, conventions: { columns: [], showsComma: false, isSearched: false, hasAssumed: false } };
}

export function openColumn(position: number, isBlind?: boolean): ColumnConventions {
  const first = isBlind ? 'contradicted' : 'open';
  const state = (status: ConventionState['status']): ConventionState => ({
    status,
    answer: undefined,
    since: 0,
    isConfirmed: false,
  });
  return {
    position,
    decimalSign: state(first),
    dateOrder: state(first),
    currency: state('open'),
    firstShown: undefined,
    isDoubted: false,
    isSurveyed: false,
  };
}

/** A copy that later rows leave as it is. One is made for each batch, for which JSON would be too slow. */
export function copyOf(conventions: FileConventions): FileConventions {
  const columns = conventions.columns.map((column) => ({
    ...column,
    decimalSign: { ...column.decimalSign },
    dateOrder: { ...column.dateOrder },
    currency: { ...column.currency },
  }));
  return { ...conventions, columns };
}

/** A plan that goes on from what a part has stored, which it leaves as it is. */
export function resumePlan(layout: FileLayout, stored: FileConventions): Plan {
  const columns = stored.columns.map((column) => ({ ...openColumn(column.position), ...column }));
  return { layout, conventions: copyOf({ ...stored, columns }) };
}
