/**
 * Imports a large file on many machines, as a BullMQ flow with a job for each part. It needs `bullmq` and `ioredis`.
 *
 * @packageDocumentation
 */
export { importWorker, type ImportWorkerOptions } from './import-worker.js';
export type { ImportProgress, ImportSummary } from './jobs.js';
export { submitImport, type SubmitOptions } from './submit-import.js';
export { waitForImport, type WaitOptions } from './wait-for-import.js';
