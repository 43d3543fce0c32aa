// How a number is written into a column that already has cells, so that it and they read back the same.
import { TWO_READINGS } from '../converters/numbers/decimal-sign.js';
import { TabularError } from '../errors/tabular-error.js';
import type { ColumnPlan } from './column-plan.js';

/** Whether the column holds a cell with two readings and no answer, or both answers. */
export function isUnsettled({ state }: ColumnPlan): boolean {
  const { decimalSign, dateOrder, isSurveyed } = state;
  const statuses = [decimalSign.status, dateOrder.status];
  return statuses.includes('contradicted') || (isSurveyed && statuses.every((status) => status === 'open'));
}

/** Does the work of `ColumnContext.spell` for a column that has seen its rows. */
export function spellIn(column: ColumnPlan, plain: string, mayPad: boolean): string {
  const { status, answer } = column.state.decimalSign;
  const refuse = (reason: string): never => {
    throw new TabularError('UNWRITABLE_VALUE', `${plain} ${reason}; set \`locale\``);
  };
  if (status === 'open' && isUnsettled(column))
    refuse('would decide how the numbers with two readings in its column are read');
  const isInDoubt = status === 'open' ? column.file.plan.conventions.showsComma : status === 'contradicted';
  const isAmbiguous = isInDoubt && TWO_READINGS.test(plain);
  if (isAmbiguous && (!mayPad || column.nullValues?.includes(plain)))
    refuse('would have two readings in its column');
  return plain.replace('.', answer ?? '.') + (isAmbiguous ? '0' : '');
}
