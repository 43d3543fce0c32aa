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

/** Mostly numbers. */
@TabularRecord()
export class Quote {
  date!: Date;
  open!: number;
  high!: number;
  low!: number;
  close!: number;
  adjclose!: number;
  volume!: number;
}

/** Dates, and timestamps with offsets. */
@TabularRecord()
export class Job {
  id!: number;
  day!: Date;
  queued!: Date;
  started!: Date;
  finished!: Date;
  ok!: boolean;
}

/** 25 columns, most of them often empty. */
@TabularRecord()
export class Parcel {
  id!: number;
  code!: string;
  status!: string | null;
  owner!: string | null;
  region!: string | null;
  channel!: string | null;
  coupon!: string | null;
  note!: string | null;
  carrier!: string | null;
  warehouse!: string | null;
  reason!: string | null;
  agent!: string | null;
  weight!: number | null;
  height!: number | null;
  width!: number | null;
  depth!: number | null;
  discount!: number | null;
  tax!: number | null;
  refund!: number | null;
  rating!: number | null;
  shipped!: Date | null;
  returned!: Date | null;
  closed!: Date | null;
  gift!: boolean | null;
  insured!: boolean | null;
}

/** Long quoted text with doubled quotes. */
@TabularRecord()
export class Review {
  id!: number;
  title!: string;
  body!: string;
  stars!: number;
}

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

/** Mostly Cyrillic and CJK text. */
@TabularRecord()
export class Product {
  id!: number;
  russian!: string;
  chinese!: string;
  city!: string;
  description!: string;
  price!: number;
}
