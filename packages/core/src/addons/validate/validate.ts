import type { FormatOptions } from '@tabulon/decorators';
import type { TabularError } from '../../errors/tabular-error.js';
import type { TabularSource } from '../../input/source.js';
import { guardSource } from '../../input/supply.js';
import type { CheckedOptions } from '../../model/column-keys.js';
import { isDescribed, type RecordType } from '../../model/handler.js';
import { layoutOf } from '../../model/layout.js';
import { resolveHandler } from '../../model/registry.js';
import type { ReadOptions } from '../../options/options.js';
import { invalidOption, resolveSettings } from '../../options/settings.js';
import { isInInput, readRecords } from '../../read/read-records.js';
import type { RecordReader } from '../../read/record-reader.js';
import { contentWarning, FindingLog } from './finding-log.js';
import { compileProfile } from './profile.js';
import { logError, logWarning } from './reader-findings.js';
import type { ValidationResult } from './result.js';
import { RowCheck } from './row-check.js';
import type { TableSchema } from './table-schema.js';

const NOT_FOR_VALIDATION = ['onError', 'onWarning', 'rejects', 'reuse'] as const;

/** What to hold a file to, and how to read it. Unlike in reading, `quotes` defaults to `'strict'`. */
export interface ValidateOptions extends Omit<ReadOptions, 'onError' | 'onWarning' | 'rejects' | 'reuse'> {
  /** A Frictionless Table Schema that the content must meet. Default: none. */
  readonly profile?: TableSchema | undefined;
  /** A record class or handler that must be able to read every row, in place of a profile. Default: none. */
  readonly type?: RecordType<unknown> | undefined;
}

/** The defaults that a record type brings, and its number of columns. */
function describeType(type: RecordType<unknown> | undefined, options: ReadOptions): [FormatOptions, number] {
  const handler = type && resolveHandler(type);
  if (!handler || !isDescribed(handler)) return [{}, 0];
  const { description } = handler.model();
  return [description.options ?? {}, layoutOf(description, options.columns).width];
}

/** Reads to the end, and gives the fault in the input that kept it from getting there, if any. */
async function drain(reader: RecordReader<unknown>): Promise<TabularError | undefined> {
  try {
    for await (const batch of reader.batches()) batch.length = 0;
    return undefined;
  } catch (error) {
    if (isInInput(error)) return error;
    throw error;
  }
}

/**
 * Checks a source as it streams: its structure against RFC 4180, with any line end, and its content against a
 * `profile` or a `type`. A fault in the input is a finding. A bad option or profile, or a failing source, throws.
 *
 * @example
 * ```ts
 * const { valid, findings } = await validate(file('orders.csv'), { profile });
 * for (const { line, message } of findings) console.log(line, message);
 * ```
 */
export function validate<Type extends RecordType<unknown> = never, Given = never>(
  source: TabularSource,
  options?: CheckedOptions<
    Omit<ValidateOptions, 'type'> & {
      readonly type?: RecordType<unknown> | Type | undefined;
    },
    Type,
    Given
  >,
): Promise<ValidationResult>;
export async function validate(
  source: TabularSource,
  options: ValidateOptions = {},
): Promise<ValidationResult> {
  const { profile, type, ...rest } = options;
  const started = performance.now();
  const { settings, rules, modelWidth } = guardSource(source, options, () => {
    const [defaults, modelWidth] = describeType(type, rest);
    const settings = resolveSettings(rest, { quotes: 'strict', ...defaults });
    const misplaced = NOT_FOR_VALIDATION.find((name) => settings[name]);
    if (misplaced) throw invalidOption(`option ${misplaced} does not apply to validation`);
    if (profile && type) throw invalidOption('options profile and type contradict each other');
    const rules = profile === undefined ? undefined : compileProfile(profile, settings.nullValues);
    if (settings.locale && !type) {
      throw invalidOption(
        'option locale needs a type; a profile has decimalChar, groupChar and format instead',
      );
    }
    return { settings, rules, modelWidth };
  });

  const log = new FindingLog(settings.limits.storedErrors, () => reader.dialect);
  const rows = new RowCheck(rules, settings, log);
  let refused = 0;
  const reader: RecordReader<unknown> = readRecords(type ?? rows.handler(), source, {
    ...settings,
    ...(!type && { skipEmptyLines: false, nullValues: undefined }),
    onWarning: (warning) => (type ? logWarning(log, warning) : rows.warn(warning)),
    rejects: {
      add(errors) {
        refused++;
        for (const error of errors) logError(log, error, rows.blankLines);
      },
      flush() {},
      close() {},
    },
  });
  for (const part of rules?.unsupported ?? []) {
    log.add(contentWarning('UNSUPPORTED_PROFILE'), part, () => [
      `${part} is not supported, and was not checked.`,
      {},
    ]);
  }
  const fatal = await drain(reader);
  if (fatal) logError(log, fatal, rows.blankLines);

  return {
    valid: !log.counts.error,
    complete: !fatal || (fatal.code === 'MISSING_HEADER' && !fatal.line),
    rowCount: reader.recordsRead + refused - rows.blankLines,
    columnCount: rows.width || (reader.headers?.length ?? modelWidth),
    errorCount: log.counts.error,
    warningCount: log.counts.warning,
    headers: reader.headers ?? [],
    findings: log.findings,
    groups: [...log.groups.values()],
    milliseconds: performance.now() - started,
  };
}
