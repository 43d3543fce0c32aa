import { FieldName, TabularRecord } from 'tabulon';

/** Short mixed fields. */
@TabularRecord()
export class Strike {
  @FieldName('Airport Name') airport!: string;
  @FieldName('Aircraft Make Model') aircraft!: string;
  @FieldName('Effect Amount of damage') damage!: string;
  @FieldName('Flight Date') date!: Date;
  @FieldName('Aircraft Airline Operator') operator!: string;
  @FieldName('Origin State') state!: string;
  @FieldName('Phase of flight') phase!: string;
  @FieldName('Wildlife Size') size!: string;
  @FieldName('Wildlife Species') species!: string;
  @FieldName('Time of day') time!: string;
  @FieldName('Cost Other') otherCost!: number;
  @FieldName('Cost Repair') repairCost!: number;
  @FieldName('Cost Total $') totalCost!: number;
  @FieldName('Speed IAS in knots') speed!: number | null;
}
