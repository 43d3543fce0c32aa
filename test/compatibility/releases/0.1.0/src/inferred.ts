import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

// The header was found on line 3.
@TabularRecord({ delimiter: ';', skipLines: 2, locale: 'de-DE' })
export class Invoice {
  @FieldName('Invoice no') @Converter(converters.int32) invoiceNo!: number;
  zip!: string;
  @FieldName('Paid on') @Converter(converters.datePattern('dd.MM.yyyy')) paidOn!: Date | null;
  total!: number;
  settled!: boolean;
}
