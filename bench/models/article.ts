import { TabularRecord } from 'tabulon';

/** A product catalogue: text of 20 to 400 characters, some of it with commas and quotes. */
@TabularRecord()
export class Article {
  sku!: string;
  name!: string;
  brand!: string;
  category!: string;
  description!: string;
  link!: string;
  price!: number;
  stock!: number;
  active!: boolean;
}
