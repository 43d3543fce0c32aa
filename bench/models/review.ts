import { TabularRecord } from 'tabulon';

/** Long quoted text with doubled quotes. */
@TabularRecord()
export class Review {
  id!: number;
  title!: string;
  body!: string;
  stars!: number;
}
