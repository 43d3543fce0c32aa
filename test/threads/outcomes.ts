import { createHash } from 'node:crypto';
import { TabularError } from 'tabulon';
import { parseColumns } from 'tabulon/columns';
import { file } from 'tabulon/node';

const describeError = (error) => ({ ...error, message: error.message, cause: error.cause });

function digest(array): string | undefined {
  return array && `${array.constructor.name} ${createHash('sha1').update(array).digest('hex')}`;
}

/** All that a caller can see of a column. Only a column with gaps is taken apart, as jest compares long lists slowly. */
function describeColumn(column) {
  const { kind, length, nullCount, dictionary } = column;
  const arrays = kind === 'array' ? [] : [column.values, column.bytes, column.offsets, column.indices];
  const gaps = nullCount && Uint8Array.from(column.toArray(), (value) => +(value === null));
  const values = kind === 'array' ? column.values : undefined;
  const digests = [column.validity, gaps || undefined, ...arrays].map(digest);
  return { kind, length, nullCount, dictionary, values, digests };
}

/** The columns or the error of one reading, and its errors, rejects and warnings in order. */
export async function outcomeOf(read, type, path, { throws = false, ...options }: any = {}) {
  const events: unknown[] = [];
  const listeners = {
    // When a fallback encoding is found depends on how far the input has been read ahead.
    onWarning: (warning) => warning.code === 'DETECTED_ENCODING' || events.push(warning),
    ...(!throws && {
      onError: (error) => events.push(describeError(error)),
      rejects: {
        add: (errors) => events.push(errors.length),
        flush() {},
        close: () => void events.push('closed'),
      },
    }),
  };
  try {
    const { rowCount, columns } = await read(type, file(path), { ...listeners, ...options });
    const described = Object.entries(columns).map(([name, column]) => [name, describeColumn(column)]);
    return { events, rowCount, columns: described };
  } catch (error) {
    if (!(error instanceof TabularError)) throw error;
    return { events, fatal: describeError(error) };
  }
}

/** Expects `load` to give all that `parseColumns` gives. `reset` is called before each. */
export async function expectAsOneThread(load, type, path, options = {}, reset = () => {}) {
  reset();
  const expected = await outcomeOf(parseColumns, type, path, options);
  reset();
  expect(await outcomeOf(load, type, path, options)).toEqual(expected);
  return expected;
}
