import { locate, TabularError } from '../errors/tabular-error.js';
import { isDescribed, type RecordType } from '../model/handler.js';
import { type Layout, layoutOf, requireOrder } from '../model/layout.js';
import { resolveHandler } from '../model/registry.js';
import type { WriteOptions } from '../options/options.js';
import { resolveSettings, type Settings } from '../options/settings.js';
import type { WriteBinding, WritingHandler } from './binding.js';
import { keepAlive } from './keep-alive.js';
import { LineWriter } from './line-writer.js';
import { ModelBinding } from './model-binding.js';

/** The options for writing a type, and its columns where it describes them. */
export function settingsFor<T>(
  type: RecordType<T>,
  options: WriteOptions | undefined,
): [Settings, Layout | undefined] {
  const handler = resolveHandler(type);
  const description = isDescribed(handler) ? handler.model().description : undefined;
  const settings = resolveSettings(options, description?.options);
  const layout = description && layoutOf(description, settings.columns);
  if (layout && (settings.header ?? true) !== true) requireOrder(layout);
  return [settings, layout];
}

function openIdleEncoder(type: RecordType<object>): RecordEncoder<object> {
  return new RecordEncoder(type, new LineWriter(...settingsFor(type, undefined)));
}

/** Writes the records of one type to a buffer, each whole or not at all. It does no I/O. */
export class RecordEncoder<T> {
  /** The records written. */
  count = 0;
  /** What messages call the sink. */
  source: string | undefined;
  private readonly binding: WriteBinding<T>;
  private readonly name: string;
  private refused = 0;
  private isStarted = false;

  /** `hasHeader` is `false` where the caller decides about the header itself. */
  constructor(
    type: RecordType<T>,
    private readonly line: LineWriter,
    private readonly hasHeader: boolean = line.settings.header !== false,
  ) {
    const handler: WritingHandler<T> = resolveHandler(type);
    const binding = isDescribed(handler)
      ? new ModelBinding(handler.model(), line)
      : handler.openWriter?.(line);
    if (!binding)
      throw new TabularError(
        'NO_HANDLER',
        `${handler.name} cannot write: a handler is made by defineHandler, with a write function`,
      );
    this.binding = binding;
    this.name = handler.name;
    this.source = line.settings.name;
    keepAlive(openIdleEncoder);
  }

  /** Writes the header now, where it does not depend on the first record, or `isLast` says that none will come. */
  start(isLast: boolean): void {
    if (!this.isStarted && (isLast || !this.binding.needsRecord)) this.begin(undefined, this.hasHeader);
  }

  /** Fixes the columns, and writes their names if `withHeader`. */
  begin(first: T | undefined, withHeader: boolean): void {
    if (this.binding.layout && !withHeader) requireOrder(this.binding.layout);
    const names = this.binding.names(first);
    this.isStarted = true;
    if (withHeader && names?.length) this.line.header(names);
  }

  write(record: T): void {
    const { line } = this;
    try {
      if (!this.isStarted) this.begin(record, this.hasHeader);
      line.endRecord(this.binding.write(record));
      this.count++;
    } catch (thrown) {
      line.dropRecord();
      const { column, field, value } =
        thrown instanceof TabularError ? thrown : ({} as Partial<TabularError>);
      const details = { source: this.source, record: this.count + ++this.refused, column, field, value };
      throw locate(thrown, 'UNWRITABLE_VALUE', `${this.name} could not be written`, details);
    }
  }
}
