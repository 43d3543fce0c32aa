import {
  Converter,
  converters,
  ExtraFields,
  FieldName,
  FieldOrder,
  FieldPrefix,
  Ignore,
  TabularRecord,
  type ConverterContext,
  type TabularConverter,
} from 'tabulon';

export enum Status {
  Open = 'open',
  Shipped = 'shipped',
}

class Euros implements TabularConverter<string> {
  parse(text: string, context?: ConverterContext): string {
    if (!text.endsWith('€')) throw new Error('the amount must end in €');
    return converters.decimal.parse(text.slice(0, -1), context);
  }

  format(value: string, context?: ConverterContext): string {
    return `${converters.decimal.format(value, context)} €`;
  }
}

@TabularRecord()
export class Address {
  city!: string;
  zip!: string;
}

@TabularRecord()
export class Order {
  @FieldName('Order no', 'No') @Converter(converters.int32) id!: number;
  customer!: string;
  note!: string | null;
  total!: number;
  discount!: number | null;
  paid!: boolean;
  @Converter(converters.datePattern('yyyyMMdd')) placed!: Date;
  shipped!: Date | null;
  serial!: bigint;
  status!: Status;
  size!: 'S' | 'M' | 'L';
  tags!: string[];
  signature!: Uint8Array;
  @Converter(Euros) fee!: string;
  home!: Address;
  @FieldPrefix('ship_') shipTo!: Address | null;
}

@TabularRecord()
export class Text {
  @Converter(converters.int32) id!: number;
  text!: string;
  count!: number | null;
  tags!: string[];
}

abstract class Entity {
  id!: number;
}

@TabularRecord({ naming: 'snake_case', delimiter: ';' })
export class Member extends Entity {
  firstName!: string;
  level: number = 1;
  homePage?: URL;
  @ExtraFields() other!: Record<string, string>;
  @Ignore() selected: boolean = false;
}

@TabularRecord({ header: false })
export class Point {
  @FieldOrder(2) y!: number;
  @FieldOrder(0) x!: number;
}

@TabularRecord({ members: { currency: FieldName('Currency code') } })
export class Price {
  constructor(
    readonly amount: number,
    readonly currency: string = 'EUR',
  ) {
    if (amount < 0) throw new Error('an amount cannot be negative');
  }

  @FieldName('Label') get label(): string {
    return `${this.amount} ${this.currency}`;
  }
}
