import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

@TabularRecord({ delimiter: ';', locale: 'de-DE', timeZone: 'Europe/Berlin', skipFooter: 1 })
export class Booking {
  @FieldName('Buchung') bookedAt!: Date;
  @FieldName('Verwendungszweck') purpose!: string;
  @FieldName('Betrag') @Converter(converters.money(converters.decimal, { currency: '€' })) amount!: string;
}
