import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

@TabularRecord({ naming: 'Title Case' })
export class Product {
  @FieldName('SKU') sku!: string;
  name!: string;
  @Converter(converters.decimal) price!: string;
  availableFrom!: Date | null;
}
