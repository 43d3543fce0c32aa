import { TabularError } from '../../errors/tabular-error.js';
import type { ImportTarget } from './import-target.js';
import { LEDGER, type Ledger } from './ledger.js';
import { SHARED, takeTurn } from './turns.js';

/** One import's connection and transaction. */
export interface Session<T> {
  /** The error after which nothing more can be stored, once there is one. */
  readonly fatalError: unknown;
  /** Once it has begun, if it records parts. */
  readonly ledger?: Ledger;
  begin(): Promise<void>;
  /** Writes all or nothing, and gives how many of the records the database passed over. */
  write(records: readonly T[]): Promise<number>;
  /** Gives up the connection if it succeeds. */
  commit(): Promise<void>;
  /** Gives up the connection in any case. It follows a failed `begin` or `commit` too. */
  rollback(): Promise<void>;
}

/** A target that makes a session for each import. Imports that share it take turns. */
export function sessionTarget<T>(createSession: () => Session<T>): ImportTarget<T> {
  let current: { session: Session<T>; passOn: () => void; skipped: number } | undefined;

  function usable(): NonNullable<typeof current> {
    if (!current) throw new TabularError('INVALID_STATE', 'the target is used outside an import');
    if (current.session.fatalError) throw current.session.fatalError;
    return current;
  }

  function end(): void {
    current?.passOn();
    current = undefined;
  }

  return {
    ...{ [SHARED]: {}, [LEDGER]: () => current?.session.ledger },
    async begin() {
      // For a wrapper that passes on only the hooks, where `importRecords` cannot see that the target is shared.
      const passOn = await takeTurn(createSession);
      current = { session: createSession(), passOn, skipped: 0 };
      await current.session.begin();
    },
    async writeBatch(records) {
      const state = usable();
      state.skipped += await state.session.write(records);
    },
    canGoOn: () => !current?.session.fatalError,
    countSkipped: () => usable().skipped,
    async commit() {
      await usable().session.commit();
      end();
    },
    async rollback() {
      await current?.session.rollback().finally(end);
    },
  };
}
