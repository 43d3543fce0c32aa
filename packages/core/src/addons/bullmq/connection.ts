import type { ConnectionOptions, Queue, WorkerOptions } from 'bullmq';
import { invalidOption } from '../../options/settings.js';

/** Where the queue is. */
export interface QueueAddress {
  /** BullMQ's: `{ host, port }`, `{ url }`, or a client of your own, which is left open. */
  readonly connection: ConnectionOptions;
  /** The prefix of its keys in Redis. Default: `'bull'`. */
  readonly prefix?: string | undefined;
}

/** Checks where a queue is, and gives that as BullMQ's options. Without a connection, BullMQ would try this machine. */
export function addressOf(queue: string, options: QueueAddress): WorkerOptions {
  if (typeof queue !== 'string' || !queue || queue.includes(':'))
    throw invalidOption('the queue must be a name without a colon');
  const { connection, prefix } = options ?? {};
  if (typeof connection !== 'object' || !connection)
    throw invalidOption('option connection must say where Redis is, as in { host, port }');
  return prefix === undefined ? { connection } : { connection, prefix };
}

/** Uses a client and closes it. It fails if Redis cannot be reached at first, where BullMQ would try for ever. */
export async function withClient<R>(
  client: Queue,
  { connection }: QueueAddress,
  use: () => Promise<R>,
): Promise<R> {
  let isReady = false;
  try {
    await new Promise((resolve, reject) => {
      client.on('error', reject);
      client.waitUntilReady().then(resolve, reject);
    });
    isReady = true;
    return await use();
  } finally {
    // Closing waits behind any request that is held for a Redis that is away. A user's own client is only let go.
    if (isReady && !('connect' in connection)) client.disconnect().catch(() => {});
    else await client.close().catch(() => {});
    // BullMQ 5 removes its listeners on closing, and then emits the failure of a start that was cut short.
    (client as { connection?: Queue }).connection?.on('error', () => {});
  }
}
