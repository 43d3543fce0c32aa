import { TabularRecord } from 'tabulon';

/** Mostly Cyrillic and CJK text. */
@TabularRecord()
export class Product {
  id!: number;
  russian!: string;
  chinese!: string;
  city!: string;
  description!: string;
  price!: number;
}
