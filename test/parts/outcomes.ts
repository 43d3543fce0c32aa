import { readRecords, TabularError } from 'tabulon';
import { split } from 'tabulon/split';

export const stored = (value) => JSON.parse(JSON.stringify(value));

/** Warnings that a reader gives once, and so each part may give. */
const ONCE =
  /is the first with a quote|starts with a byte-order mark|does not spell its last digits|is read as one number/;

/** Adds the records, errors and warnings of one reading. Gives `false` where an error ended it. */
export function readInto({ events, warnings }, type, source, options) {
  const describe = (error) => ({ ...error, message: error.message });
  const reader = readRecords(type, source, {
    ...options,
    onError: (error) => events.push({ error: describe(error) }),
    onWarning: ({ message }) => ONCE.test(message) || warnings.push(message),
  });
  try {
    for (const record of reader) events.push({ record, line: reader.line });
    return true;
  } catch (error) {
    if (!(error instanceof TabularError)) throw error;
    events.push({ fatal: describe(error) });
    return false;
  }
}

const spelled = (outcome) =>
  JSON.stringify(outcome, (_key, value) => (typeof value === 'bigint' ? `${value}n` : value));

const sorted = ({ events, warnings }) => ({ events, warnings: warnings.sort() });

export function whole(type, source, options = {}) {
  const outcome = { events: [] as any[], warnings: [] };
  readInto(outcome, type, source, options);
  return sorted(outcome);
}

export function inOrder(type, source, parts, options = {}) {
  const outcome = { events: [] as any[], warnings: [] };
  for (const part of parts) if (!readInto(outcome, type, source, { ...options, part: stored(part) })) break;
  return sorted(outcome);
}

/** Expects the parts to give all that one reading gives, and gives them. */
export async function expectSameInParts(type, source, partBytes, options = {}) {
  const expected = whole(type, source, options);
  let parts;
  try {
    parts = await split(type, source, { ...options, partBytes });
  } catch (error: any) {
    expect(expected.events).toEqual([{ fatal: { ...error, message: error.message } }]);
    return [];
  }
  const actual = inOrder(type, source, parts, options);
  // Jest takes seconds to find two long lists equal.
  if (spelled(actual) !== spelled(expected)) expect(actual).toEqual(expected);
  return parts;
}
