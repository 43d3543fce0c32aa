import { Worker } from 'node:worker_threads';
import { buffersOf, expectTransfers, type Order, type Piece, type Setup } from './messages.js';
import { WORKER_TEXT } from './worker-text.js';

/** Reads pieces apart from the calling thread, and answers in the order in which it was asked. */
export interface Helper {
  ask(order: Order): void;
  /** Resolves once it has ended. */
  end(): Promise<unknown>;
}

export interface HelperEvents {
  /** It has a piece, or else has just become ready for its first order. */
  answered(piece: Piece | undefined): void;
  died(): void;
}

export type StartHelper = (setup: Setup, events: HelperEvents) => Helper;

/** It throws where workers are not allowed. */
export const startWorker: StartHelper = (setup, events) => {
  expectTransfers();
  // The program needs none of the loaders and preloads that the flags and NODE_OPTIONS may name.
  const worker = new Worker(WORKER_TEXT, { eval: true, execArgv: [], env: {}, workerData: setup });
  worker.on('message', (piece: Piece | null) => events.answered(piece ?? undefined));
  for (const event of ['error', 'messageerror', 'exit']) worker.on(event, () => events.died());
  return {
    ask: (order) => worker.postMessage(order, buffersOf(order)),
    end: () => worker.terminate(),
  };
};
