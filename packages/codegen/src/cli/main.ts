import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { addGenerateCommand } from './generate-command.js';
import { addHeadCommand } from './head-command.js';
import { addInferCommand } from './infer-command.js';
import { ExitCode, printError, UsageError } from './terminal.js';
import { addValidateCommand } from './validate-command.js';

const EXAMPLES = `
Examples:
  tabulon generate           write the handlers of this project's record classes
  tabulon head orders.csv    show the first rows of a file
  tabulon infer orders.csv   print a record class that reads a file
  tabulon validate *.csv     check that files are well formed
  tabulon generate --help    show the options of a command`;

/** Runs the `tabulon` command, and sets the exit status. */
export async function main(argv: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
      process.exit(); // The reader has all that it wants, as in `tabulon … | head`.
    });
  }

  const { version } = JSON.parse(readFileSync(join(__dirname, '../../../package.json'), 'utf8'));
  const program = new Command('tabulon')
    .description('Reads and writes CSV and TSV as typed objects.')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      outputError: (text) =>
        printError(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    })
    .exitOverride();
  addGenerateCommand(program);
  addHeadCommand(program);
  addInferCommand(program);
  addValidateCommand(program);

  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof UsageError) printError(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode =
      error instanceof CommanderError && error.exitCode === 0 ? ExitCode.ok : ExitCode.misuse;
  }
}
