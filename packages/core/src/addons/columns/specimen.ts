// V8 drops optimised code once a full collection finds no object of a hidden class that the code knew. One finished
// reading of a few made-up rows keeps those of columns alive, and holds nothing of a user's.
import { boolean } from '../../converters/boolean.js';
import { oneOf } from '../../converters/choice.js';
import { date } from '../../converters/dates/date.js';
import { float64 } from '../../converters/numbers/float.js';
import { string } from '../../converters/string.js';
import type { ColumnMember } from '../../model/description.js';
import type { DescribedHandler } from '../../model/handler.js';

export const SPECIMEN_TEXT: string = /* @__PURE__ */ 'a,1,1,2000-01-01,a\n'.repeat(6);

export function specimenHandler(): DescribedHandler<object> {
  const members = [string, float64, boolean, date, oneOf(['a'])].map((converter, at): ColumnMember => ({
    kind: 'column',
    key: `c${at}`,
    names: [`c${at}`],
    converter,
  }));
  const description = { name: 'specimen', members, parameters: [], construct: () => ({}) };
  return { name: description.name, model: () => ({ description }) };
}
