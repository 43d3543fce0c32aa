import { TabularError } from '../../errors/tabular-error.js';
import { takeTurn } from '../import/turns.js';
import { dataSourceOf, overlay, type Runner } from './internals.js';

const SAVEPOINT = 'SAVEPOINT tabulon_batch';

/** How long a transaction that is open at the start gets to end, before it is taken for the caller's own. */
const START_PATIENCE_MS = 1000;
/** How long one that opens during the import gets: the usual timeout for a busy SQLite database. */
const BUSY_PATIENCE_MS = 5000;
/** How long the import that has the connection may go without a batch, before those that wait for it give up. */
const TURN_PATIENCE_MS = 30_000;
const POLL_MS = 10;

/** How many batches have been started on each runner. */
const batchCounts = new WeakMap<Runner, number>();

/** The import that has the connection may itself be waiting for this one, so only its progress is waited for. */
function waitForTurn(runner: Runner): Promise<() => void> {
  const turn = takeTurn(runner);
  return new Promise((resolve, reject) => {
    let seen = batchCounts.get(runner);
    const watch = setInterval(() => {
      if (seen !== batchCounts.get(runner)) return void (seen = batchCounts.get(runner));
      clearInterval(watch);
      void turn.then((passOn) => passOn());
      const advice = 'do not await an import from a hook of another';
      reject(
        new TabularError('INVALID_STATE', `another import has the connection and stands still; ${advice}`),
      );
    }, TURN_PATIENCE_MS);
    void turn.then(resolve).finally(() => clearInterval(watch));
  });
}

function disturbed(cause?: unknown): TabularError {
  const advice = 'keep other work off its connection, and import again';
  return new TabularError(
    'INVALID_STATE',
    `other work ended or entered the import's transaction; ${advice}`,
    { cause },
  );
}

/**
 * An import's transaction. On SQLite the runner, and so the connection, is shared with the rest of the program.
 *
 * One savepoint stands from start to commit, and is renewed for each batch. It makes a batch all or nothing, and it
 * shows that the transaction is still the same: however that ends, the savepoint goes with it. It is plain SQL, as
 * TypeORM's nested transactions keep a savepoint after a rollback, and tell subscribers of a commit that is none.
 */
export class Transaction {
  /** The error with which the transaction was lost. */
  fatalError: unknown = undefined;
  /** How many transactions are open on the runner, with this one; 0 while this one is not. */
  private level = 0;
  private passOn: (() => void) | undefined = undefined;
  private readonly hasSavepoints: boolean;

  constructor(private readonly runner: Runner) {
    this.hasSavepoints = dataSourceOf(runner).driver.transactionSupport === 'nested';
  }

  async start(): Promise<void> {
    const { runner } = this;
    this.passOn = await waitForTurn(runner);
    await this.waitForLevel(0, START_PATIENCE_MS);
    const { isTransactionActive, transactionDepth } = runner;
    try {
      await runner.startTransaction();
    } catch (error) {
      // If it was a subscriber that failed, after the start, there is a transaction to end.
      if (runner.transactionDepth > transactionDepth) this.level = this.openLevels;
      else runner.isTransactionActive = isTransactionActive;
      throw error;
    }
    this.level = this.openLevels;
    if (this.hasSavepoints) await runner.query(SAVEPOINT);
  }

  /**
   * Runs a batch of `statementCount` statements, all or nothing, on the runner that `run` is given. If that cannot be
   * had, the error is fatal.
   */
  async atomically<R>(statementCount: number, run: (runner: Runner) => Promise<R>): Promise<R> {
    batchCounts.set(this.runner, (batchCounts.get(this.runner) ?? 0) + 1);
    // Checked with each statement, as another transaction can come and go while listeners are at work.
    const query: Runner['query'] = async <Result>(...request: Parameters<Runner['query']>) => {
      const result = await this.runner.query<Result>(...request);
      this.checkAlone();
      return result;
    };
    try {
      await this.keepWrites();
      if (this.hasSavepoints) await this.runner.query(SAVEPOINT);
    } catch (error) {
      throw (this.fatalError = error);
    }
    try {
      return await run(overlay(this.runner, { query }));
    } catch (error) {
      const isUndone = this.hasSavepoints
        ? await this.succeeds(`ROLLBACK TO ${SAVEPOINT}`)
        : statementCount === 1;
      if (!isUndone) this.fatalError ??= error;
      throw error;
    }
  }

  async commit(): Promise<void> {
    let isChecked = false;
    // The last check comes after the subscribers, during whose work the transaction can still be lost or entered.
    const broadcast = async (event: string): Promise<void> => {
      await this.runner.broadcaster.broadcast(event);
      if (event !== 'BeforeTransactionCommit') return;
      await this.keepWrites();
      this.checkAlone();
      isChecked = true;
    };
    // Unlike an overlay, a proxy lets TypeORM record the transaction's end in the runner itself.
    const runner = new Proxy(this.runner, {
      get: (original, key) =>
        key === 'broadcaster' ? overlay(original.broadcaster, { broadcast }) : Reflect.get(original, key),
    });
    await this.waitUntilAlone();
    try {
      await runner.commitTransaction();
    } catch (error) {
      if (!isChecked || this.openLevels >= this.level) throw error;
      // The rows are stored, so to report a failure would invite a second import of them.
      dataSourceOf(this.runner).logger.log('warn', `An import was committed, and then: ${String(error)}`);
    }
    this.level = 0;
    await this.runner.release();
    this.passOn?.();
  }

  async rollback(): Promise<void> {
    try {
      if (this.level) await this.unwind();
    } finally {
      await this.runner.release().finally(this.passOn);
    }
  }

  private get openLevels(): number {
    return this.runner.isTransactionActive ? Math.max(1, this.runner.transactionDepth) : 0;
  }

  /** Throws if another transaction is open inside this one, whose rollback would take this one's writes along. */
  private checkAlone(): void {
    if (this.openLevels !== this.level) throw (this.fatalError = disturbed());
  }

  private succeeds(sql: string): Promise<boolean> {
    return this.runner.query(sql).then(
      () => true,
      () => false,
    );
  }

  private async waitForLevel(level: number, patience: number): Promise<void> {
    for (let waited = 0; this.openLevels > level && waited < patience; waited += POLL_MS) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  private async waitUntilAlone(): Promise<void> {
    await this.waitForLevel(this.level, BUSY_PATIENCE_MS);
    this.checkAlone();
  }

  /** Gives up the savepoint, and throws unless what has been written is still there, in this transaction alone. */
  private async keepWrites(): Promise<void> {
    await this.waitUntilAlone();
    // Oracle has no RELEASE: there a savepoint replaces the last of its name.
    if (!this.hasSavepoints || dataSourceOf(this.runner).options.type === 'oracle') return;
    await this.runner
      .query(`RELEASE ${SAVEPOINT}`)
      .catch((cause: unknown) => Promise.reject(disturbed(cause)));
  }

  /** Rolls back this transaction, and any that was left open inside it. */
  private async unwind(): Promise<void> {
    const { runner } = this;
    // Where the transaction around this one has ended first, it has taken this one's level and left its own.
    const level = Math.max(1, Math.min(this.level, this.openLevels));
    try {
      while (this.openLevels >= level) await runner.rollbackTransaction();
    } catch (failure) {
      if (this.openLevels < level) throw failure;
      // Either a subscriber stood in the way, or the database has rolled back already, which TypeORM cannot learn.
      const wasOpen = await this.succeeds('ROLLBACK');
      runner.isTransactionActive = false;
      runner.transactionDepth = 0;
      await runner.broadcaster.broadcast('AfterTransactionRollback');
      if (wasOpen && !this.fatalError) throw failure;
    }
  }
}
