import { TabularError } from '../errors/tabular-error.js';

interface Placed {
  readonly key: string;
  readonly order?: number;
  readonly kind?: string;
  readonly extra?: boolean;
}

/** Sorts members as a description wants them: by their order, or else as given, and the extra member last. */
export function inColumnOrder<Member extends Placed>(owner: string, members: readonly Member[]): Member[] {
  const extras = members.filter((member) => member.extra || member.kind === 'extra');
  const columns = members.filter((member) => !extras.includes(member));
  const forgotten = columns.find((member) => member.order === undefined);
  if (forgotten && columns.some((member) => member.order !== undefined)) {
    throw new TabularError(
      'INVALID_MODEL',
      `${owner}.${forgotten.key} has no order, although other members have one. Give it one too`,
    );
  }
  for (const { key, order = 0 } of columns) {
    if (!Number.isSafeInteger(order) || order < 0) {
      throw new TabularError(
        'INVALID_MODEL',
        `${owner}.${key} has the order ${order}. Use a whole number from 0`,
      );
    }
  }
  if (extras.length > 1) {
    throw new TabularError(
      'INVALID_MODEL',
      `${owner} has two members that collect the unknown columns. Keep one`,
    );
  }
  return [...columns.sort((a, b) => (a.order ?? 0) - (b.order ?? 0)), ...extras];
}
