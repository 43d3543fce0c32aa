import type { ExistingContent } from '../output/sink.js';
import type { Task } from './task.js';

/** Where the bytes of a sink go, and how they are made final or taken back. */
export interface Destination {
  readonly existing?: ExistingContent | undefined;
  write(bytes: Uint8Array): Task;
  commit(): Task;
  /** Never throws. */
  undo(): void;
}
