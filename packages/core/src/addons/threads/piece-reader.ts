import { isAscii } from 'node:buffer';
import { readSync } from 'node:fs';
import { isDescribed } from '../../model/handler.js';
import { layoutOf } from '../../model/layout.js';
import type { ReadingHandler } from '../../read/binding.js';
import { PAUSED } from '../../read/record-decoder.js';
import { Byte } from '../../scan/grammar.js';
import { Construction } from '../columns/construction.js';
import { Forecast } from '../columns/forecast.js';
import { KnownColumns } from '../columns/known-columns.js';
import { headerMembers, type Member, modelMembers } from '../columns/members.js';
import { packerFor } from '../columns/packer.js';
import { RUN, RunReader } from '../columns/run-reader.js';
import { handlerOf } from './blueprint.js';
import { conventionsOf } from './knowledge.js';
import type { Order, Piece, Setup } from './messages.js';
import { PieceDecoder } from './piece-decoder.js';
import { RowGatherer } from './row-gatherer.js';
import { reuseStrip, takeStrip } from './strips.js';

/** A piece is given up after so many errors and warnings in one chunk that no stretch is likely to lie between them. */
const TROUBLES_FOR_A_STRETCH = 8;

/** Reads pieces of a file into columns, on any thread. */
export class PieceReader {
  private readonly handler: ReadingHandler<unknown>;
  private readonly construction: Construction | undefined = undefined;
  private readonly modelMembers: readonly Member[] | undefined = undefined;
  private readonly gatherer: RowGatherer | undefined;
  private readonly forecast = new Forecast();
  private readonly buffer: Uint8Array;
  private columns: KnownColumns | undefined = undefined;
  private runs: RunReader | undefined = undefined;

  constructor(private readonly setup: Setup) {
    const { blueprint } = setup;
    const handler = (this.handler = handlerOf(blueprint));
    this.gatherer = blueprint.visitsRows ? new RowGatherer(blueprint.ownFields) : undefined;
    this.buffer = new Uint8Array(setup.chunkBytes);
    if (!isDescribed(handler)) return;
    const { description } = handler.model();
    const layout = layoutOf(description, blueprint.settings.columns);
    this.modelMembers = modelMembers(description, layout);
    this.construction = new Construction(description, layout);
  }

  read(order: Order): Piece {
    const { start, end } = order;
    this.columns?.builders.forEach((builder, index) => reuseStrip(builder, order.strips[index]));
    const decoder = this.decode(order);
    const rows = decoder?.delivered ?? 0;
    const strips = this.columns?.builders.map((builder) => takeStrip(builder, rows)) ?? [];
    if (!rows || strips.some(({ kind }) => kind === 'array'))
      return { start, end, stretches: [], strips, details: undefined };
    this.forecast.rows = rows;
    return { start, end, stretches: decoder!.stretches, strips, details: this.gatherer?.take() };
  }

  /** Gives `undefined` where nothing of the piece can be used. */
  private decode({ start, end, knowledge }: Order): PieceDecoder | undefined {
    const { setup, gatherer } = this;
    const firstByte = this.guessRowStart(start, end);
    const decoder = new PieceDecoder(this.handler, setup, knowledge, firstByte, gatherer);
    const troubleLimit = (TROUBLES_FOR_A_STRETCH * setup.chunkBytes) / setup.stretchBytes;
    let assumed: string | undefined;
    decoder.onWindow = () => void (assumed ??= conventionsOf(decoder));
    gatherer?.startPiece(start);
    this.runs = undefined;
    try {
      for (let at = firstByte; at < end && decoder.troubles <= troubleLimit;) {
        const chunk = this.chunkAt(at, end);
        if (!chunk.length || (knowledge.isOnTrial && !isAscii(chunk))) break;
        at += chunk.length;
        decoder.troubles = 0;
        decoder.stream.input.push(chunk);
        this.collect(decoder);
      }
      decoder.finishPiece();
    } catch {
      // The calling thread reads the piece itself, and meets the error in its turn if it is a true one.
      return undefined;
    } finally {
      decoder.stream.release();
    }
    // A row has shown something new, which the rows before it did not know and the next piece does not.
    return assumed && assumed === conventionsOf(decoder) ? decoder : undefined;
  }

  /** It leaves a last CR for later, so that no stretch ends between that and its LF. */
  private chunkAt(at: number, end: number): Uint8Array {
    const { buffer } = this;
    const count = readSync(this.setup.descriptor, buffer, 0, Math.min(buffer.length, end - at), at);
    return buffer.subarray(0, buffer[count - 1] === Byte.CR ? count - 1 : count);
  }

  /** The byte after the first line end, or else `end`. It may well be within quotes. */
  private guessRowStart(start: number, end: number): number {
    const { lineTerminator } = this.setup.blueprint.settings;
    const { buffer, length } = this.chunkAt(start, end);
    const bytes = Buffer.from(buffer, 0, length);
    const token = (lineTerminator ? [lineTerminator] : ['\n', '\r']).find((each) => bytes.includes(each));
    return token ? start + bytes.indexOf(token) + Buffer.byteLength(token) : end;
  }

  private collect(decoder: PieceDecoder): void {
    for (let record; (record = decoder.next()) !== PAUSED;) {
      const columns = (this.columns ??= this.openColumns(decoder));
      const runs = (this.runs ??= this.openRuns(decoder, columns));
      if (record !== RUN) columns.add(decoder.delivered - 1, record);
      while (runs.available) {
        const { failure } = runs.read(runs.available, decoder.delivered);
        if (failure) decoder.recover(failure.thrown);
      }
    }
  }

  private openRuns(decoder: PieceDecoder, columns: KnownColumns): RunReader {
    const runs = new RunReader(decoder, columns, this.construction, packerFor(decoder.stream.kernel!));
    decoder.offerRun = () => decoder.isInStretch && runs.accept();
    return runs;
  }

  private openColumns({ cells }: PieceDecoder): KnownColumns {
    const members = this.modelMembers ?? headerMembers(cells.placements.extras!);
    return new KnownColumns(
      this.setup.blueprint.sharedMembers.map((index) => members[index]),
      this.forecast,
    );
  }
}
