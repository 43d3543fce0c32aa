import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { RangedSource, RangeRequest } from '../../input/ranges.js';
import type { TabularSource } from '../../input/source.js';
import { soundLength } from '../../node/append-lock.js';
import { CutWatch } from '../../node/cut-short.js';
import type { TabularFile } from '../../node/file.js';
import type { LocatedFile } from '../../node/location.js';
import { SAMPLE_REACH } from '../../plan/look-ahead.js';
import type { Pump } from '../../read/pump.js';
import type { RecordDecoder } from '../../read/record-decoder.js';
import type { Collector } from '../columns/collector.js';
import { blueprintOf } from './blueprint.js';
import { Crew } from './crew.js';
import { byteBeforeFooter, pauseFooter } from './footer-pause.js';
import type { StartHelper } from './helper.js';
import { Joiner } from './joiner.js';
import { knowledgeOf } from './knowledge.js';
import type { Piece, Setup, Stretch } from './messages.js';

export interface Tuning extends Pick<Setup, 'chunkBytes' | 'stretchBytes'> {
  /** A thread is started for no fewer bytes than this. */
  readonly threadBytes: number;
  readonly pieceBytes: number;
  readonly startHelper: StartHelper;
}

type PlainFile = TabularFile & RangedSource & LocatedFile;
type Chunks = AsyncGenerator<Uint8Array, void>;

/** Whether a source is a `file()` that can be read from the middle. */
export function isPlainFile(source: TabularSource): source is PlainFile {
  const file = source as Partial<PlainFile> | undefined;
  return !!file?.['~location'] && !!file['~seeks'];
}

/**
 * Stands between a file and the one decoder that reads it from start to end, and has all the errors and warnings to
 * give. Whenever that asks for input, the relay may first join rows that other threads have read, and leave out their bytes.
 */
export class Relay {
  readonly source: TabularSource & RangedSource;
  private decoder!: RecordDecoder<unknown>;
  private collector!: Collector;
  private pump!: Pump;
  private descriptor: number | undefined = undefined;
  private buffer: Uint8Array | undefined = undefined;
  /** The first byte that has been neither given nor left out. */
  private position = 0;
  private watch!: CutWatch;
  /** Where the reading ends: infinite until the end of the file is met. */
  private end = Infinity;
  private crew: Crew | undefined = undefined;
  private isClosed = false;

  constructor(
    private readonly file: PlainFile,
    private readonly threads: number,
    private readonly tuning: Tuning,
  ) {
    const open = (request: RangeRequest): AsyncIterable<Uint8Array> => ({
      [Symbol.asyncIterator]: () => this.chunks(request),
    });
    this.source = Object.create(file, { '~open': { value: open } });
  }

  serve(decoder: RecordDecoder<unknown>, collector: Collector, pump: Pump): void {
    this.decoder = decoder;
    this.collector = collector;
    this.pump = pump;
  }

  /** Ends the other threads, and only then closes the file that they read. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.crew?.dismiss();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private get goesOn(): boolean {
    return !this.isClosed && this.position < this.end;
  }

  private async *chunks({ start, end, opened }: RangeRequest): Chunks {
    const location = this.file['~location'];
    const { path } = location;
    const descriptor = (this.descriptor = openSync(path, 'r'));
    const { size, mtimeMs } = fstatSync(descriptor);
    opened({ size, modified: mtimeMs });
    this.watch = new CutWatch(descriptor, location, size);
    this.position = start;
    this.end = Math.min(soundLength(descriptor, path), end ?? Infinity);

    while (this.goesOn && !this.isSettled) yield* this.give(this.position + this.tuning.chunkBytes);
    if (this.goesOn) yield* this.share(Math.min(size, this.end));
    yield* this.give(Infinity);
  }

  /** Whether all is decided that a piece cannot decide, and the rows need no records. */
  private get isSettled(): boolean {
    const { decoder } = this;
    const isPastSample = decoder.stream.input.offset >= SAMPLE_REACH;
    return isPastSample && !!this.collector.plainColumns && decoder.judge.shape?.trailing !== undefined;
  }

  private get isRaw(): boolean {
    return this.decoder.stream.input.decoder.encoding === 'utf-8' && !this.pump.feed.isPacked;
  }

  /** Gives the decoder the bytes up to `stop`. Other work of the process gets a turn after each whole chunk. */
  private async *give(stop: number): Chunks {
    const buffer = (this.buffer ??= new Uint8Array(this.tuning.chunkBytes));
    while (this.goesOn && this.position < stop) {
      const wanted = Math.min(buffer.length, Math.min(stop, this.end) - this.position);
      const count = readSync(this.descriptor!, buffer, 0, wanted, this.position);
      if (!count) this.watch.endAt(this.position);
      this.position += count;
      if (count === buffer.length) this.watch.reach(this.position);
      if (count) yield buffer.subarray(0, count);
      else this.end = this.position;
      if (count === buffer.length) await setImmediate();
    }
  }

  /** The byte up to which pieces may be read. */
  private lastByte(size: number): number {
    const { input, settings, resumed } = this.decoder.stream;
    const stop = input.decoder.markLength + (resumed?.stop ?? Infinity);
    const table = input.footer ? byteBeforeFooter(this.descriptor!, size, settings) : size;
    return Math.min(table, stop, settings.limits.inputBytes);
  }

  /** How many more threads the bytes up to `last` are worth, as far as `take` wants them. */
  private helpersFor(last: number): number {
    const { counted, delivered, stream } = this.decoder;
    const wanted = ((stream.settings.take ?? Infinity) - delivered) * (this.position / counted);
    const bytes = Math.min(last - this.position, wanted);
    return Math.min(this.threads, Math.floor(bytes / this.tuning.threadBytes)) - 1;
  }

  private async *share(size: number): Chunks {
    const { decoder, collector, tuning } = this;
    const { input, settings } = decoder.stream;
    const last = this.lastByte(size);
    const helpers = this.isRaw ? this.helpersFor(last) : 0;
    const blueprint =
      helpers > 0 && blueprintOf(decoder, collector.plainColumns!.members, collector.construction);
    if (!blueprint) return;

    const { chunkBytes, stretchBytes } = tuning;
    const setup = { descriptor: this.descriptor!, blueprint, chunkBytes, stretchBytes };
    const crew = (this.crew = new Crew(setup, last, tuning.pieceBytes));
    crew.hire(helpers, tuning.startHelper);
    const joiner = new Joiner(decoder, collector, blueprint, last);
    const resumeFooter = input.footer && pauseFooter(input, settings);
    // The decoder takes the rows that the footer held back.
    if (resumeFooter) yield new Uint8Array(0);
    while (this.goesOn && this.position < last && this.isRaw && !crew.isEnded) {
      const knowledge = knowledgeOf(decoder);
      const piece = await crew.next(this.position, knowledge);
      if (piece) {
        yield* this.pass(piece, knowledge.conventions, joiner);
        crew.recycle(piece);
        await setImmediate();
      } else {
        yield* this.give(Math.min(this.position + chunkBytes, last));
      }
    }
    void crew.dismiss();
    resumeFooter?.();
  }

  /** Brings the reading to the end of a piece's last stretch. The decoder reads whatever it cannot take from them. */
  private async *pass(piece: Piece, conventions: string, joiner: Joiner): Chunks {
    for (const whole of piece.stretches) {
      for (let stretch: Stretch | undefined = whole; stretch;) {
        yield* this.give(stretch.from.byte);
        const isNext = this.goesOn && this.position === stretch.from.byte;
        if (!isNext || !joiner.accepts(stretch, conventions)) break;
        [this.position, stretch] = joiner.join(piece, stretch);
        this.pump.reportProgress();
        this.decoder.stream.settings.signal?.throwIfAborted();
      }
      yield* this.give(whole.to.byte);
    }
    if (!piece.stretches.length) yield* this.give(piece.end);
  }
}
