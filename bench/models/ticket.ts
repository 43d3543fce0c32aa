import { TabularRecord } from 'tabulon';

/** 25 columns, most of them short strings that repeat. */
@TabularRecord()
export class Ticket {
  id!: number;
  opened!: Date;
  country!: string;
  region!: string;
  city!: string;
  channel!: string;
  device!: string;
  browser!: string;
  system!: string;
  language!: string;
  plan!: string;
  status!: string;
  source!: string;
  medium!: string;
  campaign!: string;
  team!: string;
  agent!: string;
  priority!: string;
  topic!: string;
  product!: string;
  currency!: string;
  payment!: string;
  carrier!: string;
  outcome!: string;
  amount!: number;
}
