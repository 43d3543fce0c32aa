import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

/** Three of the fourteen columns in the FAA's reports of collisions between aircraft and wildlife. */
@TabularRecord()
export class Strike {
  @FieldName('Wildlife Size') size!: 'Small' | 'Medium' | 'Large';
  @FieldName('Cost Total $') cost!: number;
  @FieldName('Speed IAS in knots') @Converter(converters.uint16) knots!: number | null;
}
