import { isAbsolute, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TabularError } from '../errors/tabular-error.js';
import type { RangeRequest } from '../input/ranges.js';

/** A file, as its path describes it. */
export interface Location {
  /** The path as it was given. */
  readonly name: string;
  /** Absolute, so that a later change of directory does not move it. */
  readonly path: string;
  readonly gzip: boolean;
  /**
   * The open descriptor that the path stands for, as `/dev/stdout` does. It is used as it is: opening it again
   * fails for a socket, and loses the position in a file.
   */
  readonly descriptor: number | undefined;
  /** What a reader wants of it. */
  readonly request?: RangeRequest;
  /** Whether its chunks may be overwritten once the next has been asked for. */
  readonly lends?: boolean;
}

/** What `file()` makes, for whoever opens it in a way of their own. */
export interface LocatedFile {
  readonly '~location': Location;
}

const STANDARD_STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

export function locateFile(given: string | { readonly href: string }): Location {
  const text = typeof given === 'string' ? given : given?.href;
  const isUrl = typeof text === 'string' && text.startsWith('file://');
  if (!text || (typeof given !== 'string' && !isUrl)) {
    throw new TabularError('INVALID_OPTION', 'file() takes a path or a file: URL');
  }
  const name = isUrl ? fileURLToPath(text) : text;
  // `resolve` removes `..` by its spelling, which on POSIX is wrong after a symbolic link.
  const path = sep !== '/' ? resolve(name) : isAbsolute(name) ? name : `${process.cwd()}/${name}`;
  const descriptor = Number(
    /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1] ?? STANDARD_STREAMS.indexOf(path),
  );
  return { name, path, gzip: /\.gz$/i.test(path), descriptor: descriptor < 0 ? undefined : descriptor };
}
