import { TabularError } from '../errors/tabular-error.js';
import { concat, encoder } from '../text/utf8.js';
import type { Layout } from '../model/layout.js';
import type { WriteOptions } from '../options/options.js';
import { encodingName, invalidOption, type Settings } from '../options/settings.js';
import { guardSink } from '../output/open-sink.js';
import { Outlet } from '../output/outlet.js';
import type { FileSink, TabularSink } from '../output/sink.js';
import { continuationOf } from './appending.js';
import { LineWriter } from './line-writer.js';
import { Quoting } from './quoting.js';

/** Output is passed on when this many units are buffered. V8 maps new memory for each string of 128 KiB or more. */
export const FLUSH_UNITS = 56 << 10;

/** The I/O around a `LineWriter`: encoding, appending, backpressure, progress, the signal and every way to end. */
export class Channel {
  readonly line: LineWriter;
  readonly name: string | undefined;
  /** Counts the records for `onProgress`. */
  countRecords: () => number = () => this.line.records;
  readonly outlet: Outlet;
  private readonly encoding: string;
  private readonly flushesItself: boolean;
  /** What goes before the first output: a byte-order mark, or the line end that an appended file lacked. */
  private prefix: Uint8Array | undefined;
  /** How much of the finished records `bytes` has measured, so that asking after each record stays linear. */
  private measured = { units: 0, bytes: 0 };
  private ending: Promise<void> | undefined;

  /** `resolve` checks the options, and gives the columns of the records to come where they are described. */
  constructor(
    sink: TabularSink,
    options: WriteOptions | undefined,
    resolve: () => [Settings, Layout | undefined],
  ) {
    // Everything that the options can get wrong is found before a file is touched.
    const [given, model] = guardSink(sink, options, () => {
      const resolved = resolve();
      checkWritable(resolved[0]);
      return resolved;
    });
    this.outlet = new Outlet(sink, given.leaveOpen);
    this.name = given.name ?? ('openSink' in sink ? (sink as FileSink).name : undefined);

    const { existing } = this.outlet.sink;
    const continuation = existing && this.guard(() => continuationOf(existing, given, model, this.name));
    const settings = continuation?.settings ?? given;
    this.encoding = encodingName(settings.encoding ?? 'utf-8')!;
    this.flushesItself = settings.autoFlush !== false;
    const table = continuation && {
      ...continuation,
      admitHeader: (names: readonly string[]) => this.guard(() => continuation.admitHeader!(names)),
    };
    this.line = this.guard(() => new LineWriter(settings, model, table));
    const prefix = continuation?.isUnfinished ? this.line.quoting.terminator : settings.bom && '\ufeff';
    this.prefix = prefix ? this.encode(prefix) : undefined;
    settings.signal?.addEventListener('abort', this.onAbort);
    this.outlet.watch(() => this.detach());
  }

  /** The bytes of all that was written, whether it has reached the sink or not. */
  get bytes(): number {
    const { line, measured } = this;
    const sizeUpTo = (end: number): number => this.encode(line.textBetween(measured.units, end)).length;
    const ready = line.readyUnits();
    measured.bytes += sizeUpTo(ready);
    measured.units = ready;
    const open = line.column ? sizeUpTo(line.at - line.quoting.separator.length) : 0;
    return this.outlet.bytes + (this.prefix?.length ?? 0) + measured.bytes + open;
  }

  get isFull(): boolean {
    return this.flushesItself && this.line.holds(FLUSH_UNITS);
  }

  requireOpen(): void {
    this.outlet.throwIfFailed();
    if (this.ending) throw new TabularError('INVALID_STATE', 'the writer is closed');
  }

  /** Runs a step without which the output is worthless, and gives the sink up if it throws. */
  guard<R>(step: () => R): R {
    try {
      return step();
    } catch (error) {
      void this.outlet.abort(error);
      throw error;
    }
  }

  /** Passes on the finished records: at once if `preferSync` and the sink allows, else in the background. */
  pass(preferSync: boolean): void {
    const { line, outlet, prefix } = this;
    let bytes = this.encoding === 'utf-8' ? line.takeUtf8() : this.encode(line.takeText());
    if (prefix) bytes = concat(prefix, bytes);
    this.prefix = undefined;
    this.measured = { units: 0, bytes: 0 };
    if (!bytes.length) return;
    if (preferSync && outlet.isSync) outlet.sendSync(bytes);
    else outlet.send(bytes);
    line.settings.onProgress?.({ bytes: outlet.bytes, totalBytes: undefined, records: this.countRecords() });
  }

  async flush(): Promise<void> {
    this.requireOpen();
    this.pass(false);
    await this.outlet.drain();
  }

  flushSync(): void {
    this.requireOpen();
    this.outlet.requireSync();
    this.pass(true);
  }

  /** `finish` writes what is still owed. */
  close(finish: () => void): Promise<void> {
    if (this.ending) return this.ending.catch(() => {});
    return (this.ending = (async () => {
      try {
        this.outlet.throwIfFailed();
        finish();
        this.pass(false);
        await this.outlet.close();
      } catch (error) {
        await this.outlet.abort(error);
        throw error;
      }
      this.detach();
    })());
  }

  closeSync(finish: () => void): void {
    if (this.ending) return;
    this.outlet.requireSync();
    this.guard(() => {
      finish();
      this.pass(true);
      this.outlet.closeSync();
    });
    this.ending = Promise.resolve();
    this.detach();
  }

  /** Drops what is buffered and gives the sink up. After `close` it does nothing. */
  abort(reason: unknown): Promise<void> {
    if (this.ending) return this.ending.catch(() => {});
    return (this.ending = this.outlet.abort(
      new TabularError('INVALID_STATE', 'the writer was aborted'),
      reason ?? null,
    ));
  }

  private readonly onAbort = (): void => void this.outlet.abort(this.line.settings.signal!.reason);

  private detach(): void {
    this.line.settings.signal?.removeEventListener('abort', this.onAbort);
  }

  private encode(text: string): Uint8Array {
    if (this.encoding === 'utf-8') return encoder.encode(text);
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let index = 0; index < text.length; index++)
      view.setUint16(index * 2, text.charCodeAt(index), this.encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
}

function checkWritable(settings: Settings): void {
  const { encoding, signal } = settings;
  new Quoting(settings);
  if (encoding && !encodingName(encoding)!.startsWith('utf-'))
    throw invalidOption(`option encoding is '${encoding}', but only UTF-8 and UTF-16 can be written`);
  signal?.throwIfAborted();
}
