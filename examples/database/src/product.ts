import { Converter, converters, FieldName, TabularRecord } from 'tabulon';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A row of the table, and a record of the file. */
@Entity()
@TabularRecord()
export class Product {
  @PrimaryColumn('text') @FieldName('SKU') sku!: string;
  @Column('text') name!: string;
  @Column('integer') @Converter(converters.uint32) stock!: number;
  @Column('datetime', { nullable: true }) restockedAt!: Date | null;
}
