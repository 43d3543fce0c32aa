import { TabularRecord } from 'tabulon';

/** Dates, and timestamps with offsets. */
@TabularRecord()
export class Job {
  id!: number;
  day!: Date;
  queued!: Date;
  started!: Date;
  finished!: Date;
  ok!: boolean;
}
