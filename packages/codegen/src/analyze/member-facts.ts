import type { ts } from 'ts-morph';
import { constants } from './constants.js';
import type { Context } from './context.js';
import type { DecoratorCall, DecoratorName } from './decorator-calls.js';

/** The decorators of a member, by name. */
export type Decorations = Partial<Record<DecoratorName, DecoratorCall>>;

/** The constant arguments of a member's decorators. */
export interface MemberFacts {
  readonly order: number | undefined;
  readonly names: readonly string[] | undefined;
  readonly prefix: string | undefined;
}

const TAG_REMEDIES = {
  string: 'Write the text after the tag, or strings in quotes with commas between them',
  number: 'Write a number after the tag',
};

export function memberFacts(context: Context, label: string, decorations: Decorations): MemberFacts {
  const read = <T>(name: DecoratorName, type: 'string' | 'number'): T[] | undefined => {
    const call = decorations[name];
    if (!call) return undefined;
    const values = call.literals ?? constants(context, call.values);
    if (values.length > 0 && values.every((value) => typeof value === type)) return values as T[];
    return context.report(
      call.node,
      'NOT_CONSTANT',
      `@${name} of ${label} is not given a constant ${type}`,
      call.literals ? TAG_REMEDIES[type] : 'Write a literal, a const or an enum member',
    );
  };

  let order = read<number>('FieldOrder', 'number')?.[0];
  if (order !== undefined && !(Number.isSafeInteger(order) && order >= 0)) {
    const node = decorations.FieldOrder?.node as ts.Node;
    order = context.report(
      node,
      'INVALID_ORDER',
      `${label} has the order ${order}`,
      'Use a whole number from 0',
    );
  }
  return {
    order,
    names: read<string>('FieldName', 'string'),
    prefix: read<string>('FieldPrefix', 'string')?.[0],
  };
}
