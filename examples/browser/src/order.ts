import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

@TabularRecord({ naming: 'Title Case' })
export class Order {
  @FieldName('Order') @Converter(converters.uint32) id!: number;
  customer!: string;
  product!: string;
  @Converter(converters.uint16) quantity!: number;
  @Converter(converters.decimal) price!: string | null;
  @Converter(converters.dateOnly) ordered!: Date;
  status!: 'open' | 'paid' | 'shipped';
}
