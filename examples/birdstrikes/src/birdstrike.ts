import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

/** One report of a collision between an aircraft and wildlife, from the FAA's Wildlife Strike Database. */
@TabularRecord()
export class Birdstrike {
  @FieldName('Airport Name') airport!: string;
  @FieldName('Aircraft Make Model') aircraft!: string;
  @FieldName('Effect Amount of damage') damage!: string;
  @FieldName('Flight Date') @Converter(converters.dateOnly) date!: Date;
  @FieldName('Aircraft Airline Operator') operator!: string;
  @FieldName('Origin State') state!: string;
  @FieldName('Phase of flight') phase!: string;
  @FieldName('Wildlife Size') size!: 'Small' | 'Medium' | 'Large';
  @FieldName('Wildlife Species') species!: string;
  @FieldName('Time of day') timeOfDay!: 'Dawn' | 'Day' | 'Dusk' | 'Night';
  @FieldName('Cost Other') otherCost!: number;
  @FieldName('Cost Repair') repairCost!: number;
  @FieldName('Cost Total $') totalCost!: number;
  @FieldName('Speed IAS in knots') @Converter(converters.uint16) knots!: number | null;
}
