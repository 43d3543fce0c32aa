import { FieldName, TabularRecord } from 'tabulon';

/** CRLF. */
@TabularRecord()
export class ZipCode {
  @FieldName('zip_code') zip!: string;
  latitude!: number;
  longitude!: number;
  city!: string;
  state!: string;
  county!: string;
}
