import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { TabularError } from 'tabulon';
import { type TableSchema, validate, type ValidationResult } from 'tabulon/validate';
import { printable } from '../output/format-diagnostic.js';
import { addDialectFlags, type DialectFlags, formatOf } from './dialect-flags.js';
import { asUsageError, openInput } from './input-file.js';
import { withProgressBar } from './progress-bar.js';
import { colorsFor, ExitCode, print, UsageError } from './terminal.js';
import { formatReport } from './validation-report.js';

interface Flags extends DialectFlags {
  readonly profile?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
Examples:
  tabulon validate orders.csv                          check the structure, by RFC 4180
  tabulon validate *.csv --profile orders.schema.json  check the content too
  tabulon validate - --json < orders.csv

Exit status: 0 valid, 1 invalid, 2 misuse.`;

export function addValidateCommand(program: Command): void {
  const command = program
    .command('validate')
    .description('check the structure of files, and their content against a profile')
    .argument('<files...>', 'CSV or TSV files, plain or .gz; - for standard input')
    .option('-p, --profile <path>', 'a Frictionless Table Schema, in JSON')
    .option('--json', 'print a JSON array with the result for each file');
  addDialectFlags(command).addHelpText('after', EXAMPLES).action(run);
}

function readProfile(path: string): TableSchema {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw asUsageError(error, path);
  }
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new UsageError(`${path} is not JSON: ${(error as Error).message.replace(/\s+/g, ' ')}`);
  }
}

async function run(paths: string[], { profile: profilePath, json, ...flags }: Flags): Promise<void> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-'))
    throw new UsageError('standard input can be read only once');
  const profile = profilePath === undefined ? undefined : readProfile(profilePath);
  const results: ({ file: string } & ValidationResult)[] = [];

  for (const [index, { name, chunks, size }] of paths.map(openInput).entries()) {
    const result = await withProgressBar(size, (onProgress) =>
      validate(chunks, { ...formatOf(flags), profile, onProgress }),
    ).catch((error: unknown) => {
      const isProfile = error instanceof TabularError && error.code === 'INVALID_PROFILE';
      throw isProfile ? new UsageError(`${profilePath}: ${error.message}`) : asUsageError(error, name);
    });
    // Set before printing, so that it holds when a closed pipe ends the command.
    if (!result.valid) process.exitCode = ExitCode.failed;
    if (json) results.push({ file: paths[index], ...result });
    else print(formatReport(name, result, colorsFor(process.stdout)));
  }
  // JSON escapes only some of the control characters itself.
  if (json) print(JSON.stringify(results, undefined, 2).split('\n').map(printable).join('\n'));
}
