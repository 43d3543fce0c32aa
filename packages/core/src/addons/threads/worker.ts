// The program of a worker. scripts/build-worker.mjs makes worker-text.ts of it.
import { parentPort, workerData } from 'node:worker_threads';
import { buffersOf, expectTransfers, type Order } from './messages.js';
import { PieceReader } from './piece-reader.js';

expectTransfers();
const port = parentPort!;
const reader = new PieceReader(workerData);
port.on('message', (order: Order) => {
  const piece = reader.read(order);
  port.postMessage(piece, buffersOf(piece));
});
port.postMessage(null);
