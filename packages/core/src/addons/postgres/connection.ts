import { from as copyFrom } from 'pg-copy-streams';
import type { Query } from './key-sequence.js';
import { isServerError, type PoolClient } from './pool.js';

/** About how many characters go into one message. */
const PIECE_LENGTH = 2 ** 20;

function* piecesOf(rows: readonly string[]): Generator<string, void> {
  let piece = '';
  for (const row of rows) {
    piece += row;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece) yield piece;
}

/** A client that is on loan from the pool. */
export class Connection {
  /** Why the connection can no longer be used, if so. */
  failure: unknown = undefined;
  private isReleased = false;
  // Without a listener, a connection that breaks between two statements would end the process.
  private readonly onError = (error: unknown): void => void (this.failure ??= error);

  constructor(private readonly client: PoolClient) {
    client.on('error', this.onError);
  }

  readonly query: Query = async <Row>(sql: string, parameters?: unknown[]) =>
    (await this.guard(() => this.client.query(sql, parameters))).rows as Row[];

  /** Runs statements among which is one `COPY … FROM STDIN`, and gives how many of the rows that stored. */
  copy(sql: string, rows: readonly string[]): Promise<number> {
    return this.guard(async () => {
      const stream = copyFrom(sql);
      const ended = new Promise<void>((resolve, reject) => {
        stream.on('error', reject);
        stream.on('finish', resolve);
      });
      this.client.query(stream);
      // One piece at a time: after an error, the stream would throw for those in its queue, where nobody can catch it.
      for (const piece of piecesOf(rows)) {
        await Promise.race([ended, new Promise((resolve) => stream.write(piece, resolve))]);
      }
      stream.end();
      await ended;
      return stream.rowCount;
    });
  }

  /** Hands the client back. A failed one is closed, which also ends its transaction. */
  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    if (!this.failure) this.client.off('error', this.onError);
    this.client.release(Boolean(this.failure));
  }

  private async guard<R>(request: () => Promise<R>): Promise<R> {
    if (this.failure) throw this.failure;
    try {
      return await request();
    } catch (error) {
      // After an error of the client's own, such as `query_timeout`, the server is still at work on the request.
      if (!isServerError(error)) {
        this.onError(error);
        this.release();
      }
      throw error;
    }
  }
}
