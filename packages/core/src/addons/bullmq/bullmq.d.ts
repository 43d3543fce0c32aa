// The part of this optional peer that is used, so that the build does without it. Users get the package's own types.
declare module 'bullmq' {
  export type ConnectionOptions = object;

  export interface JobsOptions {
    jobId?: string;
    attempts?: number;
    backoff?: number | { type: string; delay?: number };
    priority?: number;
    removeOnComplete?: unknown;
    removeOnFail?: unknown;
    ignoreDependencyOnFailure?: boolean;
  }

  export interface WorkerOptions {
    connection: ConnectionOptions;
    prefix?: string;
    maxStalledCount?: number;
  }

  export interface FlowJob {
    name: string;
    queueName: string;
    data: unknown;
    opts: JobsOptions;
    children?: FlowJob[];
  }

  class Client {
    on(event: 'error', listener: (error: Error) => void): unknown;
    waitUntilReady(): Promise<unknown>;
    close(): Promise<void>;
    disconnect(): Promise<void>;
  }

  export class FlowProducer extends Client {
    constructor(options: WorkerOptions);
    add(flow: FlowJob): Promise<unknown>;
  }

  export class Queue extends Client {
    constructor(name: string, options: WorkerOptions & { skipMetasUpdate: boolean });
  }

  export class Worker extends Client {
    constructor(
      name: string,
      processor: (job: Job<never>, token?: string, signal?: AbortSignal) => Promise<unknown>,
      options: WorkerOptions,
    );
  }

  export class Job<Data = unknown> {
    static fromId<Data>(queue: Queue | Worker, id: string): Promise<Job<Data> | undefined>;
    id?: string;
    name: string;
    data: Data;
    progress: unknown;
    returnvalue: unknown;
    failedReason: string;
    finishedOn?: number;
    updateData(data: Data): Promise<void>;
    updateProgress(progress: object): Promise<void>;
    getChildrenValues<Value>(): Promise<Record<string, Value>>;
    getIgnoredChildrenFailures(): Promise<Record<string, string>>;
    getDependenciesCount(kinds: { unprocessed: true }): Promise<{ unprocessed?: number }>;
  }

  export class UnrecoverableError extends Error {}
}
