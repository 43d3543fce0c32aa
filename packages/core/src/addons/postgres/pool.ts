/** A `Pool` of the package `pg`. */
export interface PostgresPool {
  /** Takes a client, which the import keeps until it ends. */
  connect(): Promise<object>;
}

/** The part of `pg`'s `PoolClient` that an import uses. */
export interface PoolClient {
  query(sql: string, parameters?: unknown[]): Promise<{ rows: unknown[] }>;
  query(stream: object): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  off(event: 'error', listener: (error: Error) => void): unknown;
  release(destroy: boolean): void;
}

/** An error that the server sent. */
export interface ServerError extends Error {
  /** The SQLSTATE. */
  readonly code: string;
  readonly detail?: string | undefined;
  readonly where?: string | undefined;
}

export function isServerError(error: unknown): error is ServerError {
  return typeof error === 'object' && error !== null && 'severity' in error;
}
