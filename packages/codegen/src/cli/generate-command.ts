import { Option, type Command } from 'commander';
import type { GenerateResult } from '../generate.js';
import { GeneratorError } from '../model/diagnostic.js';
import { IMPORT_EXTENSIONS, type ImportExtension } from '../model/import-extension.js';
import { displayPath, formatDiagnostic, printable } from '../output/format-diagnostic.js';
import { colorsFor, count, ExitCode, print, printError, UsageError } from './terminal.js';

interface Flags {
  readonly project?: string;
  readonly out?: string;
  readonly importExtension?: ImportExtension;
  readonly check?: boolean;
  readonly watch?: boolean;
}

const EXAMPLES = `
Examples:
  tabulon generate                      write the handlers to src/generated/tabulon
  tabulon generate -p tsconfig.app.json -o app/generated
  tabulon generate --check              in CI, where the handlers are committed

Exit status: 0 done, 1 a record has a mistake or --check found stale output, 2 misuse.`;

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('write a reader and a writer for each @TabularRecord class and @tabularRecord type')
    .option('-p, --project <path>', 'a tsconfig, a deno.json or a folder (default: the nearest project)')
    .option('-o, --out <folder>', 'where to write (default: src/generated/tabulon in the project)')
    .addOption(
      new Option(
        '--import-extension <kind>',
        "how relative imports end (default: as the project's own)",
      ).choices(IMPORT_EXTENSIONS),
    )
    .option('--check', 'write nothing, and fail if the output is out of date')
    .addOption(new Option('-w, --watch', 'generate again on each change').conflicts('check'))
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  // The compiler takes a while to load, and no other subcommand needs it.
  const { generate, watch } = await import('../index.js');
  try {
    if (flags.watch) {
      watch({
        ...flags,
        onResult: (result) => report(result, false),
        onError: ({ message }) => printError(message),
      });
      print('Watching for changes. Press Ctrl+C to stop.');
    } else {
      process.exitCode = report(generate(flags), Boolean(flags.check));
    }
  } catch (error) {
    throw error instanceof GeneratorError ? new UsageError(error.message) : error;
  }
}

/** Prints a result, and gives its exit status. */
function report({ diagnostics, records, out, written, removed }: GenerateResult, check: boolean): number {
  const { red } = colorsFor(process.stderr);
  const folder = printable(displayPath(out));
  if (diagnostics.length > 0) {
    const lines = diagnostics.map((diagnostic) =>
      formatDiagnostic(diagnostic).replace(/error [A-Z_]+/, (label) => red(label)),
    );
    process.stderr.write(
      `${lines.join('\n')}\n\nFound ${count(lines.length, 'error')}. Nothing was written.\n`,
    );
    return ExitCode.failed;
  }

  const changed = [...written, ...removed];
  if (check && changed.length > 0) {
    for (const path of changed) process.stderr.write(`${printable(displayPath(path))}\n`);
    printError(`${count(changed.length, 'file')} out of date. Run "npx tabulon generate"`);
    return ExitCode.failed;
  }
  if (records.length === 0) {
    print(
      `Found no @TabularRecord class or @tabularRecord type in the files of the project. The index in ${folder} is empty.`,
    );
  } else if (changed.length === 0) {
    print(`${count(records.length, 'handler')} in ${folder}: up to date.`);
  } else {
    const removals = removed.length > 0 ? `, ${removed.length} removed` : '';
    print(
      `${count(records.length, 'handler')} in ${folder}: ${count(written.length, 'file')} written${removals}.`,
    );
  }
  return ExitCode.ok;
}
