import { Writable } from 'node:stream';
import { readRecords, TabularError } from 'tabulon';

export const bytesOf = (text) => new TextEncoder().encode(text);

/** Cuts input into chunks of the given sizes, used in turn. */
export function* chunksOf(input, sizes) {
  for (let at = 0, turn = 0; at < input.length; turn++)
    yield input.slice(at, (at += sizes[turn % sizes.length]));
}

export async function* later(chunks) {
  for (const chunk of chunks) yield chunk;
}

export function errorOf(action): TabularError {
  try {
    action();
  } catch (error) {
    if (error instanceof TabularError) return error;
    throw error;
  }
  throw new Error('nothing was thrown');
}

/** All that reading makes known, in order. Anything thrown but a TabularError comes through. */
export function outcomeOf(type, source, options = {}) {
  const events: any[] = [];
  const describe = (error) => ({ ...error, message: error.message });
  const reader = readRecords(type, source, {
    ...options,
    onError: (error) => events.push({ error: describe(error) }),
  });
  try {
    for (const record of reader) events.push({ record, line: reader.line });
  } catch (error) {
    if (!(error instanceof TabularError)) throw error;
    return { events, fatal: describe(error) };
  }
  // The encoding may be settled before or after other things are noticed.
  const warnings = reader.warnings.map(({ message }) => message).sort();
  return { events, warnings, dialect: reader.dialect, headers: reader.headers };
}

export function memorySink(options = {}) {
  const chunks: Buffer[] = [];
  const sink = new Writable({
    write(chunk, _encoding, callback) {
      chunks.push(chunk);
      setImmediate(callback);
    },
    ...options,
  });
  return Object.assign(sink, {
    bytes: () => Buffer.concat(chunks),
    text: () => Buffer.concat(chunks).toString(),
  });
}
