// Closes the gaps between what converters make and what TypeORM's drivers store faithfully.
import { json } from '../../converters/json.js';
import { hexOf, isDate, isExactTime, ownText } from '../import/value-kinds.js';
import { dateText } from '../postgres/cell-text.js';
import { type Column, type DataSource, isMysql, isPostgres, overlay } from './internals.js';

const JSON_TEXT = /* @__PURE__ */ json();
const DAY_MS = 86_400_000;

const isFilledIn = (column: Column): boolean =>
  !column.isNullable &&
  (column.isGenerated || column.isCreateDate || column.isUpdateDate || column.isVersion);

const holdsTimeOfDay = ({ type }: Column): boolean => type === 'time' || type === 'time without time zone';

function transform(value: unknown, { transformer = [] }: Column): unknown {
  return [transformer].flat().reduce((result, step) => step.to(result), value);
}

/** A converter or transformer of the user's own may make a day as TypeORM expects it: at local midnight. */
function isLocalDay(date: Date): boolean {
  return date.getTime() % DAY_MS !== 0 && new Date(date).setHours(0, 0, 0, 0) === date.getTime();
}

/** TypeORM takes the local day and time of a `Date`, while Tabulon reads them as UTC. */
function calendarValue(value: unknown, column: Column): unknown {
  if (Array.isArray(value)) return value.map((item) => calendarValue(item, column));
  if (!isDate(value)) return value;
  const [day, time] = value.toISOString().split(/[TZ]/);
  if (holdsTimeOfDay(column)) return time.replace('.000', '');
  return isLocalDay(value) && !column.utc ? value : day;
}

function holdsInstants({ type }: Column): boolean {
  return typeof type === 'function' ? type.name === 'Date' : /^(timestamp|datetime)/.test(String(type));
}

/** What to hand the driver for an object that TypeORM has left as it was. */
function parameterOf(value: unknown, column: Column, onPostgres: boolean): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const { toPostgres, toSqlString } = value as Record<string, unknown>;
  if (typeof toPostgres === 'function' || typeof toSqlString === 'function') return value;
  if (Array.isArray(value) && onPostgres) return value.map((item) => parameterOf(item, column, onPostgres));
  const keepsZone = onPostgres && /^timestamp(tz| with time zone)$/.test(String(column.type));
  // `pg` writes the local time, and drops the seconds that the offsets of earlier centuries have.
  if (isDate(value)) return keepsZone ? dateText(value, 'timestamptz') : value;
  if (isExactTime(value) && holdsInstants(column)) {
    return keepsZone ? String(value.toInstant?.() ?? value) : new Date(value.epochMilliseconds);
  }
  return ownText(value) ?? JSON_TEXT.format(value);
}

/**
 * A view of a data source whose query builders store values faithfully. It steps in where TypeORM prepares a value,
 * so that listeners and transformers get the records as they were read.
 */
export function withFaithfulValues(dataSource: DataSource): DataSource {
  const { driver } = dataSource;
  const onPostgres = isPostgres(dataSource);
  const onMysql = isMysql(dataSource);
  const untransformed = new Map<Column, Column>();

  function prepare(value: unknown, column: Column): unknown {
    if (!column.transformer) return driver.preparePersistentValue(value, column);
    if (!untransformed.has(column)) untransformed.set(column, overlay(column, { transformer: undefined }));
    return driver.preparePersistentValue(value, untransformed.get(column)!);
  }

  function preparePersistentValue(given: unknown, column: Column): unknown {
    let value = column.transformer ? transform(given, column) : given;
    if (value === null && isFilledIn(column)) return undefined;
    if (column.type === 'date' || holdsTimeOfDay(column)) value = calendarValue(value, column);
    // MySQL's driver does arithmetic on the value of such a column.
    if (typeof value === 'bigint' && column.type === Number) value = String(value);
    const prepared = prepare(value, column);
    // Older MySQL drivers take bytes only in a `Buffer`. To TypeORM, a function stands for SQL.
    if (onMysql && ArrayBuffer.isView(prepared)) return () => `X'${hexOf(prepared)}'`;
    return parameterOf(prepared, column, onPostgres);
  }

  return overlay(dataSource, { driver: overlay(driver, { preparePersistentValue }) });
}
