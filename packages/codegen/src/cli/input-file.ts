import { statSync } from 'node:fs';
import { TabularError } from 'tabulon';
import { file } from 'tabulon/node';
import { inFlagTerms } from './dialect-flags.js';
import { UsageError } from './terminal.js';

/** A file that was named on the command line. */
export interface InputFile {
  readonly name: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  /** Its bytes, where they are known. */
  readonly size: number | undefined;
  /** Whether it can be read a second time, which a pipe cannot. */
  readonly isRereadable: boolean;
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

/** Turns a failure to read `name`, or a mistake in the flags, into one line. Anything else is given back. */
export function asUsageError(error: unknown, name: string): unknown {
  if (error instanceof TabularError) return new UsageError(inFlagTerms(error.message));
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  return code && syscall ? new UsageError(`cannot read ${name}: ${SYSTEM_ERRORS[code] ?? message}`) : error;
}

/** Opens a path, or standard input for `-`. */
export function openInput(path: string): InputFile {
  if (path === '-')
    return { name: 'standard input', chunks: process.stdin, size: undefined, isRereadable: false };
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new UsageError(`cannot read ${path}: ${SYSTEM_ERRORS.EISDIR}`);
    const chunks = file(path);
    return { name: path, chunks, size: chunks.size, isRereadable: stats.isFile() };
  } catch (error) {
    throw asUsageError(error, path);
  }
}
