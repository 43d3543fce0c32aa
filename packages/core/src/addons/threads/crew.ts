import { setImmediate } from 'node:timers/promises';
import type { Helper, StartHelper } from './helper.js';
import type { Knowledge } from './knowledge.js';
import type { Order, Piece, Setup } from './messages.js';
import { PieceReader } from './piece-reader.js';

/** A helper has orders in hand for the time in which the calling thread is busy. */
const ORDERS_IN_HAND = 3;
/** How many pieces for each thread may be under way or wait to be joined. It bounds their memory. */
const PIECES_AHEAD = 4;

interface Task {
  piece: Piece | undefined;
}

interface Hand {
  readonly helper: Helper;
  /** What it has been asked for, oldest first. `undefined` until it is ready. */
  tasks: Task[] | undefined;
}

/** Has the pieces ahead of a reading read by helpers, and by the calling thread while it would wait for them. */
export class Crew {
  private readonly hands: Hand[] = [];
  /** In the order of the file. */
  private tasks: Task[] = [];
  private readonly spares: Piece['strips'][] = [];
  private knowledge!: Knowledge;
  /** The first byte that is in no task. */
  private frontier = 0;
  private reader: PieceReader | undefined = undefined;
  private ending: Promise<unknown> | undefined = undefined;
  private wake = (): void => {};

  /** `end` is the byte at which the last piece ends. */
  constructor(
    private readonly setup: Setup,
    private readonly end: number,
    private readonly pieceBytes: number,
  ) {}

  get isEnded(): boolean {
    return !!this.ending;
  }

  hire(count: number, start: StartHelper): void {
    try {
      while (this.hands.length < count) {
        const helper = start(this.setup, {
          answered: (piece) => this.receive(hand, piece),
          died: () => void this.dismiss(),
        });
        const hand: Hand = { helper, tasks: undefined };
        this.hands.push(hand);
      }
    } catch {
      void this.dismiss();
    }
  }

  /** Ends all the helpers. The calling thread reads on alone. */
  dismiss(): Promise<unknown> {
    this.wake();
    return (this.ending ??= Promise.allSettled(this.hands.map(({ helper }) => helper.end())));
  }

  /** The next piece for a reading that stands at `position`, or `undefined` where it should read on by itself. */
  async next(position: number, knowledge: Knowledge): Promise<Piece | undefined> {
    if (knowledge.conventions !== this.knowledge?.conventions) [this.tasks, this.frontier] = [[], position];
    this.knowledge = knowledge;
    this.frontier = Math.max(this.frontier, position);
    while (!this.isEnded) {
      this.handOut();
      const [first] = this.tasks;
      if (!first) return undefined;
      if (first.piece) return this.tasks.shift()!.piece;
      if (this.hasRoom) await this.readOne();
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
    return undefined;
  }

  /** Takes back the memory of a piece. */
  recycle({ strips }: Piece): void {
    if (strips.length) this.spares.push(strips);
  }

  private get hasRoom(): boolean {
    return this.frontier < this.end && this.tasks.length < PIECES_AHEAD * (this.hands.length + 1);
  }

  private newTask(): [Task, Order] {
    const { frontier: start, knowledge } = this;
    const task = { piece: undefined };
    this.frontier = Math.min(start + this.pieceBytes, this.end);
    this.tasks.push(task);
    return [task, { start, end: this.frontier, knowledge, strips: this.spares.pop() ?? [] }];
  }

  private handOut(): void {
    for (let held = 0; held < ORDERS_IN_HAND; held++) {
      for (const { helper, tasks } of this.hands) {
        if (tasks?.length !== held || !this.hasRoom) continue;
        const [task, order] = this.newTask();
        tasks.push(task);
        helper.ask(order);
      }
    }
  }

  private async readOne(): Promise<void> {
    const [task, order] = this.newTask();
    task.piece = (this.reader ??= new PieceReader(this.setup)).read(order);
    await setImmediate();
  }

  private receive(hand: Hand, piece: Piece | undefined): void {
    if (piece) hand.tasks!.shift()!.piece = piece;
    else hand.tasks = [];
    this.wake();
  }
}
