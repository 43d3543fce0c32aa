import type { ColumnSurvey } from './column-survey.js';

/** No more rows than these are taken for a footer. */
export const MAX_FOOTER_ROWS = 8;

/** A row as the file has it. */
export interface SurveyedRow {
  readonly cells: readonly string[];
  readonly quoted: readonly boolean[];
  readonly line: number;
}

const TOTAL =
  /^\P{L}*(?:(?:grand|sub|net|closing|ending|final|new)[ -]?)?(?:total(?:s|e|es|t)?|totaal|totaux|sum(?:me|ma|a)?|somme|balance|gesamt\p{L}*|insgesamt|\p{L}*saldo|kontostand|solde|razem|celkem|összesen|yhteensä|toplam|итого|всего|合[计計]|[总總][计計]|総計|합계)(?!\p{L})/iu;
const REMARK =
  /^\P{L}*(?:end of|generated|exported|printed|created|source:|notes?:|page \d)|\d (?:rows?|records?)\b/iu;

/** Whether a row is no record, as the rows above it show. `isBelowFooter` asks for less proof. */
function isFooter({ cells }: SurveyedRow, columns: readonly ColumnSurvey[], isBelowFooter: boolean): boolean {
  const texts = cells.map((cell) => cell.trim());
  const filled = texts.filter(Boolean);
  const hasLabel = filled.slice(0, 2).some((text) => TOTAL.test(text));
  const breaksType = columns.some((column, at) => !!texts[at] && column.rulesOut(texts[at]));
  const hasGap = columns.some((column, at) => !texts[at] && column.hasValue && !column.hasBlank);
  const isOdd = breaksType || hasGap || texts.slice(columns.length).some(Boolean);
  if (isBelowFooter) return hasLabel || isOdd;

  const hasSum = columns.some((column, at) => !!texts[at] && column.addsUpTo(texts[at]));
  // A firm may be called Total, so among full rows the word alone is not enough. Nor is a gap beside such a name.
  const isBareLabel = filled.some((text) => TOTAL.test(text) && !/\p{L}/u.test(text.replace(TOTAL, '')));
  if (hasLabel)
    return hasSum || breaksType || (isOdd && (isBareLabel || !texts[0] || texts.length < columns.length));
  if (filled.length === 1 && hasGap && /\p{L}/u.test(filled[0]))
    return REMARK.test(filled[0]) || (breaksType && filled[0].includes(' '));
  const onlyNumbers = columns.every((column, at) => !texts[at] || column.numbers.length > 0);
  return hasSum && hasGap && !texts[0] && onlyNumbers;
}

/** Whether the last rows of a file are totals and remarks, below the rows that the columns have seen. */
export function areFooter(rows: readonly SurveyedRow[], columns: readonly ColumnSurvey[]): boolean {
  return columns.length > 1 && rows.every((row, index) => isFooter(row, columns, index > 0));
}

/** Whether a row that is kept as a record calls itself a total. */
export function mayBeTotal({ cells }: SurveyedRow): boolean {
  return TOTAL.test(cells[0]);
}

/** The lines with content that rows take, which is what `skipFooter` counts. */
export function linesOf(rows: readonly SurveyedRow[]): number {
  return rows.flatMap(({ cells }) => `"${cells.join('","')}"`.split(/[\r\n]/)).filter((line) => line.trim())
    .length;
}
