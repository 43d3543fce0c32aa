import { createColors } from 'picocolors';
import { printable } from '../output/format-diagnostic.js';

/** The exit status of each subcommand. */
export const ExitCode = { ok: 0, failed: 1, misuse: 2 } as const;

/** A user's mistake. The command prints it as one line, and exits with status 2. */
export class UsageError extends Error {}

/** Colours for a stream: none unless it is a terminal or `FORCE_COLOR` is set, and never under `NO_COLOR`. */
export function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR
    ? !['0', 'false'].includes(FORCE_COLOR)
    : Boolean(stream.isTTY) && TERM !== 'dumb';
  return createColors(wanted && !NO_COLOR);
}

export function print(line: string): void {
  process.stdout.write(`${line}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${colorsFor(process.stderr).red('error')}: ${printable(message)}\n`);
}

export function printNote(text: string): void {
  process.stderr.write(`${colorsFor(process.stderr).yellow('note')}: ${printable(text)}\n`);
}

/** Gives `1 file` or `2 files`. */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}
