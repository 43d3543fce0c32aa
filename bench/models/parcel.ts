import { TabularRecord } from 'tabulon';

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
