import { TabularRecord } from 'tabulon';

@TabularRecord()
export class Book {
  title!: string;
  price!: number;
  inPrint!: boolean;
  published!: Date | null;
}
