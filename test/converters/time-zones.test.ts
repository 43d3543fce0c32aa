import fc from 'fast-check';
import { converters, defineRecord, dialects, parse, stringify, TabularReader, tryParse } from 'tabulon';
import { Table } from 'tabulon/table';
import { inZone } from '../support/zone.js';
import { failure, SEEDED } from './outcome.js';
import { Temporal } from './temporal-polyfill.js';

const { date, dateTime, datePattern, int32, spreadsheetDate } = converters;
const { instant, zonedDateTime } = converters.temporal(Temporal);
const Event = defineRecord({ id: int32, at: date });
const timeZone = 'Europe/Berlin';
const berlin = { locale: undefined, timeZone };
const ZONES = [timeZone, 'America/New_York', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'Pacific/Apia', 'UTC'];

const CELLS = {
  '2024-07-01 12:00': '2024-07-01T10:00:00.000Z',
  '2024-01-01T12:00:00.5': '2024-01-01T11:00:00.500Z',
  '2024-07-01T12:00:00Z': '2024-07-01T12:00:00.000Z',
  '2024-07-01T12:00-04:00': '2024-07-01T16:00:00.000Z',
  '2024-07-01': '2024-07-01T00:00:00.000Z',
  '2024-07-01 00:00:00': '2024-06-30T22:00:00.000Z',
  '31.07.2024 8:00 PM': '2024-07-31T18:00:00.000Z',
  '2024-03-31 01:59:59.999': '2024-03-31T00:59:59.999Z',
  '2024-03-31 02:00:00': 'INVALID_VALUE',
  '2024-03-31 03:00:00': '2024-03-31T01:00:00.000Z',
  '2024-10-27 02:00:00': 'AMBIGUOUS_VALUE',
  '2024-10-27 02:30:00+01:00': '2024-10-27T01:30:00.000Z',
  '2024-10-27 03:00:00': '2024-10-27T02:00:00.000Z',
  '1890-01-01 12:00:00': '1890-01-01T11:06:32.000Z',
};

test.each(['simd', 'scalar'] as const)(
  'a time without a zone is read in it, by the %s scanner',
  async (scanner) => {
    const text = ['id,at', ...Object.keys(CELLS).map((cell, id) => `${id},"${cell}"`)].join('\n');
    const { records, errors } = await inZone('Asia/Tokyo', async () =>
      tryParse(Event, text, { timeZone, scanner }),
    );
    const results: string[] = [];
    for (const { id, at } of records) results[id] = at.toISOString();
    for (const { record, code } of errors) results[record! - 1] = code;
    expect(results).toEqual(Object.values(CELLS));
  },
);

test('each reading agrees with Temporal, close to changes of the clocks', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...ZONES),
      fc.integer({ min: 1920, max: 2030 }),
      fc.integer({ min: -12, max: 12 }),
      (zone, year, quarters) => {
        const start = Temporal.ZonedDateTime.from(`${year}-02-01T12:00[${zone}]`);
        const local = (start.getTimeZoneTransition('next') ?? start)
          .toPlainDateTime()
          .add({ minutes: quarters * 15 });
        const [earlier, later] = (['earlier', 'later'] as const).map(
          (disambiguation) => local.toZonedDateTime(zone, { disambiguation }).epochMilliseconds,
        );
        const { records } = tryParse(Event, `id,at\n1,${local}\n`, { timeZone: zone });
        expect(records.map(({ at }) => at.getTime())).toEqual(earlier === later ? [earlier] : []);
      },
    ),
    SEEDED,
  );
});

test('what is written reads back', () => {
  const moments = fc.oneof(
    fc.date({ noInvalidDate: true }),
    fc.integer({ min: -48, max: 48 }).map((halves) => new Date(Date.UTC(2024, 9, 27) + halves * 1_800_000)),
  );
  fc.assert(
    fc.property(
      moments,
      fc.constantFrom(...ZONES),
      fc.constantFrom(undefined, 'de-DE', 'en-US'),
      (at, zone, locale) => {
        const Row = defineRecord({ at: date, always: dateTime, all: converters.list(date) });
        const rows = [{ at, always: at, all: [at] }];
        const options = { timeZone: zone, locale };
        expect(parse(Row, stringify(Row, rows, options), options)).toEqual(rows);
      },
    ),
    SEEDED,
  );
});

test('a time is written in the zone, and a day as it is', () => {
  const cell = (iso: string, options = {}) =>
    stringify(Event, [{ id: 1, at: new Date(iso) }], { timeZone, ...options }).split(/[,\n]/)[3];
  expect(cell('2024-07-01T10:00Z')).toBe('2024-07-01T12:00:00.000+02:00');
  expect(cell('2024-07-01')).toBe('2024-07-01');
  expect(cell('2024-07-01T10:00Z', { locale: 'de-DE' })).toBe('01.07.2024 12:00:00');
  expect(cell('2024-10-27T01:30Z', { locale: 'de-DE' })).toBe('27.10.2024 02:30:00+01:00');
  expect(cell('2024-07-01T10:00Z', dialects.postgresCsv)).toBe('2024-07-01T12:00:00.000+02:00');
});

test('patterns follow it', () => {
  const [noon, repeated] = [new Date('2024-07-01T10:00Z'), new Date('2024-10-27T01:30Z')];
  const minutes = datePattern('dd.MM.yyyy HH:mm');
  expect(minutes.parse('01.07.2024 12:00', berlin)).toEqual(noon);
  expect(minutes.format(noon, berlin)).toBe('01.07.2024 12:00');
  expect(failure(() => minutes.format(repeated, berlin))).toMatch(/^UNWRITABLE_VALUE.*add XXX/);
  expect(datePattern('yyyyMMdd HHmmXXX').format(repeated, berlin)).toBe('20241027 0230+01:00');
  expect(datePattern('yyyyMMdd').parse('20240701', berlin)).toEqual(new Date('2024-07-01'));
});

test('Temporal follows it', () => {
  expect(String(instant.parse('2024-07-01 12:00', berlin))).toBe('2024-07-01T10:00:00Z');
  expect(String(instant.parse('2024-07-01', berlin))).toBe('2024-07-01T00:00:00Z');
  expect(instant.format(Temporal.Instant.from('2024-07-01T10:00:00.000000001Z'), berlin)).toBe(
    '2024-07-01T12:00:00.000000001+02:00',
  );
  expect(String(zonedDateTime.parse('2024-07-01 12:00', berlin))).toBe(
    '2024-07-01T12:00:00+02:00[Europe/Berlin]',
  );
  expect(failure(() => instant.parse('2024-10-27 02:30', berlin))).toMatch(/^AMBIGUOUS_VALUE/);
  const utc = Temporal.ZonedDateTime.from('2024-07-01T12:00[UTC]');
  const german = { locale: 'de-DE', timeZone };
  expect(zonedDateTime.parse(zonedDateTime.format(utc, german), german).equals(utc)).toBe(true);
});

test('a serial date follows it where it has a time', () => {
  expect(spreadsheetDate.parse('45474.5', berlin)).toEqual(new Date('2024-07-01T10:00Z'));
  for (const value of [new Date('2024-07-01'), new Date('2024-06-30T22:00Z')])
    expect(spreadsheetDate.parse(spreadsheetDate.format(value, berlin), berlin)).toEqual(value);
});

test('a table and a field-level reader follow it', () => {
  const at = new Date('2024-07-01T10:00Z');
  const table = Table.parse('id,at\n1,2024-07-01 12:00\n', { timeZone });
  table.addRecord(Event, table.getRecord(Event, 0));
  expect(table.getCell(1, 'at')).toBe('2024-07-01T12:00:00.000+02:00');
  const reader = new TabularReader('2024-07-01 12:00\n', { timeZone });
  reader.nextRecord();
  expect(reader.read(date)).toEqual(at);
});

test('an unknown zone is refused', () => {
  expect(failure(() => parse(Event, '', { timeZone: 'Europe/Atlantis' }))).toMatch(/^INVALID_OPTION.*IANA/);
});
