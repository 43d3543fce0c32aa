import { converters, type TabularConverter } from 'tabulon';

/** A `Date` as whole seconds since 1970. It builds on a built-in converter, which checks the number. */
export class UnixSeconds implements TabularConverter<Date> {
  parse(text: string): Date {
    return new Date(converters.uint32.parse(text) * 1000);
  }

  format(value: Date): string {
    return converters.uint32.format(value.getTime() / 1000);
  }
}
