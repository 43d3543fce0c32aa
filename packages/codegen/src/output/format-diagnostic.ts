import { relative } from 'node:path';
import type { Diagnostic } from '../model/diagnostic.js';

/** Gives a path as a person would type it in `cwd`. */
export function displayPath(path: string, cwd: string = process.cwd()): string {
  return relative(cwd, path).replaceAll('\\', '/') || '.';
}

/** Spells out the characters that could steer a terminal, or end a line comment. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * Gives a diagnostic as one line, `file:line:column - error CODE: message. Remedy.`
 *
 * @param cwd The folder that the path is relative to. Default: the working directory.
 */
export function formatDiagnostic(diagnostic: Diagnostic, cwd?: string): string {
  const { file, line, column, code, message, remedy } = diagnostic;
  return printable(`${displayPath(file, cwd)}:${line}:${column} - error ${code}: ${message}. ${remedy}.`);
}
