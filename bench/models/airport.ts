import { TabularRecord } from 'tabulon';

/** Every field quoted. */
@TabularRecord()
export class Airport {
  iata!: string;
  name!: string;
  city!: string;
  state!: string;
  country!: string;
  latitude!: number;
  longitude!: number;
}
