import type { TabularConverter } from '@tabulon/decorators';
import { printable } from '../../errors/excerpt.js';
import { TabularError } from '../../errors/tabular-error.js';
import { badArgument } from '../argument.js';
import type { BuiltInConverter } from '../built-in.js';
import type { AnyContext } from '../column.js';
import { dateOrder, writeDate, writeMoment } from './date-order.js';
import { withPostgresIntervals, withPostgresYears } from './postgres-text.js';
import { tagOf, unreadable, unwritable } from '../refusal.js';
import { durationText, plainDateText, plainDateTimeText, plainTimeText, zonedText } from './temporal-text.js';

type TypeName = 'PlainDate' | 'PlainTime' | 'PlainDateTime' | 'Instant' | 'ZonedDateTime' | 'Duration';
type Namespace = { readonly [Name in TypeName]: { from(text: string): unknown } };
type Instance<N extends Namespace, Name extends TypeName> = ReturnType<N[Name]['from']>;

/** The global type where the program declares `Temporal`. Elsewhere it fits a member of any declaration of it. */
type GlobalInstance<Name extends TypeName> = typeof globalThis extends { Temporal: infer N extends Namespace }
  ? Instance<N, Name>
  : any; // eslint-disable-line @typescript-eslint/no-explicit-any

interface ZonedType {
  from(text: string, options: { disambiguation: 'reject' }): { toInstant(): unknown };
}

/** A local time that a clock change skips or repeats is refused, unless its offset settles it. */
function zoned(namespace: Namespace, iso: string): { toInstant(): unknown } {
  return (namespace.ZonedDateTime as ZonedType).from(iso, { disambiguation: 'reject' });
}

/** Drops a time zone that only repeats the offset, which leaves RFC 3339. */
function shortZone(iso: string): string {
  return iso.replace(/\+00:00\[UTC\]/, 'Z').replace(/\[[+-][\d:]+\]/, '');
}

function isoReader(name: TypeName): (text: string, context: AnyContext) => string {
  return {
    PlainDate: plainDateText,
    PlainTime: plainTimeText,
    PlainDateTime: plainDateTimeText,
    Instant: zonedText,
    ZonedDateTime: zonedText,
    Duration: durationText,
  }[name];
}

function temporalConverter<T>(name: TypeName, getNamespace: () => Namespace): BuiltInConverter<T> {
  const toIso = isoReader(name);
  const hasDate = name !== 'PlainTime' && name !== 'Duration';
  const converter: BuiltInConverter<T> = {
    ...(hasDate && { convention: dateOrder }),
    parse(text, context) {
      const namespace = getNamespace();
      const iso = toIso(text, context);
      try {
        if (name === 'Instant') return zoned(namespace, iso).toInstant() as T;
        return (name === 'ZonedDateTime' ? zoned(namespace, iso) : namespace[name].from(iso)) as T;
      } catch (error) {
        throw unreadable(text, `a Temporal.${name}`, printable((error as Error).message));
      }
    },
    format(value, context) {
      if (tagOf(value) !== `Temporal.${name}`) throw unwritable(value, `a Temporal.${name}`);
      if (name === 'Instant') return writeMoment(String(value), context);
      return hasDate ? writeDate(shortZone(String(value)), context) : String(value);
    },
  };
  if (name === 'Duration') return withPostgresIntervals(converter);
  return hasDate ? withPostgresYears(converter) : converter;
}

function globalNamespace(): Namespace {
  const namespace = (globalThis as { Temporal?: Namespace }).Temporal;
  if (namespace) return namespace;
  throw new TabularError(
    'INVALID_MODEL',
    'this runtime has no global Temporal; install a polyfill globally, or pass one to converters.temporal',
  );
}

function fromGlobal<Name extends TypeName>(name: Name): TabularConverter<GlobalInstance<Name>> {
  return temporalConverter(name, globalNamespace);
}

/** A `PlainDate` of the global `Temporal`. A cell with a time is refused. */
export const plainDate: TabularConverter<GlobalInstance<'PlainDate'>> =
  /* @__PURE__ */ fromGlobal('PlainDate');
/** A `PlainTime` of the global `Temporal`. A cell with a zone is refused. */
export const plainTime: TabularConverter<GlobalInstance<'PlainTime'>> =
  /* @__PURE__ */ fromGlobal('PlainTime');
/** A `PlainDateTime` of the global `Temporal`. A cell with a zone is refused. */
export const plainDateTime: TabularConverter<GlobalInstance<'PlainDateTime'>> =
  /* @__PURE__ */ fromGlobal('PlainDateTime');
/** An `Instant` of the global `Temporal`. A time without a zone is in the `timeZone`, or else in UTC. */
export const instant: TabularConverter<GlobalInstance<'Instant'>> = /* @__PURE__ */ fromGlobal('Instant');
/** A `ZonedDateTime` of the global `Temporal`, in the cell's time zone, or else its offset, the `timeZone` or UTC. */
export const zonedDateTime: TabularConverter<GlobalInstance<'ZonedDateTime'>> =
  /* @__PURE__ */ fromGlobal('ZonedDateTime');
/** A `Duration` of the global `Temporal`, read from `PT1H30M` or `1:30:00` and written in ISO 8601. */
export const duration: TabularConverter<GlobalInstance<'Duration'>> = /* @__PURE__ */ fromGlobal('Duration');

/**
 * The six Temporal converters, for a polyfill that is not installed globally.
 *
 * @example
 * ```ts
 * import { Temporal } from 'temporal-polyfill';
 * const { plainDate, instant } = converters.temporal(Temporal);
 * ```
 */
export function temporal<N extends Namespace>(
  namespace: N,
): { readonly [Name in TypeName as Uncapitalize<Name>]: TabularConverter<Instance<N, Name>> } {
  const make = <Name extends TypeName>(name: Name): TabularConverter<Instance<N, Name>> => {
    if (typeof namespace?.[name]?.from === 'function') return temporalConverter(name, () => namespace);
    throw badArgument('temporal', `the argument must be the Temporal namespace, but it has no ${name}`);
  };
  return {
    plainDate: make('PlainDate'),
    plainTime: make('PlainTime'),
    plainDateTime: make('PlainDateTime'),
    instant: make('Instant'),
    zonedDateTime: make('ZonedDateTime'),
    duration: make('Duration'),
  };
}
