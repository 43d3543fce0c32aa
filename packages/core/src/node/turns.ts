import { BusyError } from './append-lock.js';

/** How long one holder is waited for. It may be a writer that the waiting code itself has yet to close. */
const PATIENCE_MS = 3000;
const LONGEST_PAUSE_MS = 32;

/** The appends of this thread that wait for one file. Only the first tries the lock, so they keep their order. */
interface Queue {
  last: Promise<unknown>;
  holder: string | undefined;
  /** When that holder was first seen. */
  since: number;
}

const queues = new Map<string, Queue>();

/** Calls `open` at once if the file is free, and else when its turn has come. */
export function inTurn<R>(path: string, open: () => R): R | Promise<R> {
  const waiting = queues.get(path);
  if (waiting) return enqueue(path, waiting, open);
  try {
    return open();
  } catch (error) {
    if (!(error instanceof BusyError)) throw error;
    return enqueue(path, { last: Promise.resolve(), holder: error.holder, since: performance.now() }, open);
  }
}

function enqueue<R>(path: string, queue: Queue, open: () => R): Promise<R> {
  const arrived = performance.now();
  const opened = queue.last.then(() => keepTrying(queue, arrived, open));
  const leave = (): void => {
    if (queue.last === left) queues.delete(path);
  };
  const left = opened.then(leave, leave);
  queue.last = left;
  queues.set(path, queue);
  return opened;
}

async function keepTrying<R>(queue: Queue, arrived: number, open: () => R): Promise<R> {
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return open();
    } catch (error) {
      if (!(error instanceof BusyError)) throw error;
      if (error.holder !== queue.holder) queue.since = performance.now();
      queue.holder = error.holder;
      if (performance.now() - Math.max(arrived, queue.since) > PATIENCE_MS) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
