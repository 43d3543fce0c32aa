import { type Command, InvalidArgumentError, Option } from 'commander';
import { dialects, type FormatOptions } from 'tabulon';

const PRESETS: Readonly<Record<string, FormatOptions>> = {
  rfc4180: dialects.rfc4180,
  excel: dialects.excel,
  tsv: dialects.tsv,
  'linear-tsv': dialects.linearTsv,
  'postgres-csv': dialects.postgresCsv,
  'postgres-text': dialects.postgresText,
};

const ESCAPES: Readonly<Record<string, string>> = { '\\t': '\t', '\\n': '\n', '\\r': '\r', '\\\\': '\\' };

/** What commander makes of the flags. */
export interface DialectFlags extends Omit<FormatOptions, 'quote' | 'nullValues'> {
  readonly dialect?: string;
  readonly quote?: string | false;
  readonly nullValue?: string[];
}

/** Lets a shell user spell what is hard to type. */
function sign(text: string): string {
  return text === 'tab' ? '\t' : text.replace(/\\[tnr\\]/g, (escape) => ESCAPES[escape]);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function addDialectFlags(command: Command): Command {
  const choice = (flags: string, description: string, ...choices: string[]): Option =>
    new Option(flags, description).choices(choices);
  return command
    .optionsGroup('Dialect:')
    .addOption(choice('--dialect <name>', 'a set of the options below', ...Object.keys(PRESETS)))
    .option('-d, --delimiter <text>', 'between cells; "tab" or \\t for a tab (default: detected)', sign)
    .option('--quote <character>', 'around a cell (default: ")')
    .option('--no-quote', 'take every quote as text')
    .option('--escape <character>', 'before a quote in a cell (default: the quote)', sign)
    .addOption(choice('--quotes <mode>', 'how strictly quotes are read', 'strict', 'standard', 'lenient'))
    .option('--line-terminator <text>', 'ends a row (default: LF, CRLF and CR)', sign)
    .option('--merge-delimiters', 'take a run of delimiters as one, as in aligned columns')
    .option('--comment <prefix>', 'starts a line to pass over')
    .option('--skip-lines <count>', 'lines to pass over before the header', wholeNumber)
    .option('--skip-footer <count>', 'lines with content to leave out at the end', wholeNumber)
    .option('--header', 'the first row has the names, whatever it looks like')
    .option('--no-header', 'the first row is data')
    .addOption(choice('--short-rows <mode>', 'a row with too few cells', 'error', 'pad'))
    .addOption(choice('--long-rows <mode>', 'a row with too many cells', 'error', 'truncate'))
    .option('--trim', 'remove the space around unquoted text')
    .option(
      '--null-value <text>',
      'a cell that means no value; may be repeated',
      (text, all: string[] = []) => [...all, text],
    )
    .option('--quoted-nulls', 'an empty cell or a null value counts in quotes too')
    .option('--escape-formulas', `read ="00501" as 00501, and '=1 as =1`)
    .option('--encoding <label>', 'such as windows-1252 (default: UTF-8, or UTF-16 by its mark)')
    .option('--fallback-encoding <label>', 'the encoding of a file that turns out not to be UTF-8');
}

/** The options that the flags stand for, without any that was not given. */
export function formatOf({ dialect, quote, header, nullValue, ...flags }: DialectFlags): FormatOptions {
  return {
    ...(dialect && PRESETS[dialect]),
    ...flags,
    ...(quote !== undefined && { quote: quote === false ? null : quote }),
    ...(header !== undefined && { header }),
    ...(nullValue && { nullValues: nullValue }),
  };
}

/** Rewords a library message's `set longRows: 'truncate'` as `use --long-rows truncate`. */
export function inFlagTerms(message: string): string {
  const flag = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  return message
    .replace(/set encoding or fallbackEncoding, as in /, 'set ')
    .replace(
      /\bset (\w+): '([^']+)'/g,
      (_, name, value) => `use ${flag(name)} ${/^\w/.test(value) ? value : `'${value}'`}`,
    )
    .replace(/\bset (skipFooter|skipLines): (\d+)/g, (_, name, value) => `use ${flag(name)} ${value}`)
    .replace(/^options (\w+) and (\w+)/, (_, first, second) => `${flag(first)} and ${flag(second)}`)
    .replace(/^option (\w+)/, (_, name) => flag(name));
}
