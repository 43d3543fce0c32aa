import { TabularRecord } from 'tabulon';

/** Mostly numbers. */
@TabularRecord()
export class Quote {
  date!: Date;
  open!: number;
  high!: number;
  low!: number;
  close!: number;
  adjclose!: number;
  volume!: number;
}
