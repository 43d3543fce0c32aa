import { Converter, TabularRecord } from 'tabulon';
import { UnixSeconds } from './unix-seconds.js';

@TabularRecord()
export class Login {
  user!: string;
  @Converter(UnixSeconds) started!: Date;
  @Converter(UnixSeconds) ended!: Date | null;
}
