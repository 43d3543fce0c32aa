import { converters, defineHandler, defineRecord, dialects, handlers, parse, stringify } from 'tabulon';
import { withSchema } from 'tabulon/schema';
import { Table } from 'tabulon/table';
import { validate } from 'tabulon/validate';
import { z } from 'zod';
import { errorOf } from '../support/io.js';
import { Item, Person } from '../support/models.js';
import { useShortStacks } from '../support/stacks';

useShortStacks();

const { date, float64, int32, string } = converters;
const german = 'name;price\na;7,25\nb;1.234\n';

test('no row is taken for a header', () => {
  const table = new Table(['a', 'b']);
  table.addRow(['name', 'city']);
  table.addRow(['Al', 'Ely']);
  expect(errorOf(() => table.getRecords(Person)).code).toBe('MISSING_COLUMN');
  const people = Table.parse('name,city\nname,city\nAl,Ely\n');
  expect(people.getRecords(Person)).toHaveLength(2);
});

describe('a cell keeps its meaning', () => {
  const edits = {
    setCell: (table) => table.setCell(0, 'price', '5'),
    setRecord: (table) => table.setRecord(Item, 0, { name: 'a', price: 5 }),
    removeRow: (table) => table.removeRow(0),
    removeRecords: (table) => table.removeRecords(Item, ({ name }) => name === 'a'),
    'a new column': (table) => [table.setCell(0, 'price', '5'), table.addColumn('note')],
  };
  test.each(Object.keys(edits))('through %s, read before or not', (edit) => {
    for (const isRead of [false, true]) {
      const table = Table.parse(german);
      if (isRead) table.getRecords(Item);
      edits[edit](table);
      expect(table.getRecords(Item).at(-1)).toEqual({ name: 'b', price: 1234 });
    }
  });

  test('where skip or take leaves the other rows out', () => {
    expect(Table.parse(german, { skip: 1 }).getRecord(Item, 0).price).toBe(1234);
    expect(Table.parse('name;price\nb;1.234\na;7,25\n', { take: 1 }).getRecords(Item)).toEqual([
      { name: 'b', price: 1234 },
    ]);
  });

  test('or is refused, where a new cell has the other sign', () => {
    const table = Table.parse(german);
    table.setCell(0, 'price', '7.5');
    expect(table.getRecord(Item, 0).price).toBe(7.5);
    expect(errorOf(() => table.getRecord(Item, 1)).code).toBe('AMBIGUOUS_VALUE');
    const rest = Table.parse('name;price;tax\na;1;7,25\nb;1.234;3\n', { skip: 1 });
    expect(errorOf(() => rest.getRecords(Item)).code).toBe('AMBIGUOUS_VALUE');
  });

  test('for handlers without a model', () => {
    const handler = defineHandler({ read: (fields) => fields.skipField() && fields.read(float64) });
    expect(Table.parse(german).getRecord(handler, 1)).toBe(1234);
    expect(Table.parse('a;b\n1;7,25\n2;1.234\n').getRecord(handlers.array(float64), 1)).toEqual([2, 1234]);
  });
});

test('correcting the odd cell settles its column', () => {
  const table = Table.parse('name,price\na,1.250\nb,"7,25"\nc,19.99\n');
  expect(errorOf(() => table.getRecord(Item, 0)).code).toBe('AMBIGUOUS_VALUE');
  table.setCell(1, 'price', '7.25');
  table.addRecord(Item, { name: 'd', price: 1.125 });
  expect(table.getRecords(Item).map(({ price }) => price)).toEqual([1.25, 7.25, 19.99, 1.125]);
});

test('a record is written as its columns are, and reads back from the saved text', () => {
  const table = Table.parse(german);
  table.setRecord(Item, 0, { name: 'a', price: 8.5 });
  table.addRecord(defineRecord({ name: string, price: float64, tax: float64 }), {
    name: 'c',
    price: 1.125,
    tax: 1.125,
  });
  expect(table.toString()).toBe('name;price;tax\na;8,5;\nb;1.234;\nc;1,125;1.1250\n');
});

test('a second header that the type refuses is no record', () => {
  expect(Table.parse('name,price\na,1\nname,price\nb,2\n').getRecords(Item)).toHaveLength(2);
});

test('null and text stay apart from one dialect to another', () => {
  const Note = defineRecord({ id: int32, note: { converter: string, nullable: true } });
  const records = [null, '', '\\N'].map((note) => ({ id: 1, note }));
  const formats = [
    dialects.postgresCsv,
    dialects.postgresText,
    { ...dialects.linearTsv, nullValues: ['\\N'] },
  ];
  const empty = { quote: '"', escape: '"', nullValues: [], postgres: false, header: true };
  for (const from of formats) {
    const options = { ...from, header: true };
    const table = Table.parse(stringify(Note, records, options), options);
    expect(table.getRecords(Note)).toEqual(records);
    for (const to of formats) {
      const other = { ...empty, ...to, header: true };
      expect(parse(Note, table.toString(other), other)).toEqual(records);
    }
  }
});

test('a lone null is not written as text', () => {
  const Lone = defineRecord({ note: { converter: string, nullable: true } });
  const records = [{ note: null }, { note: '' }];
  const table = new Table();
  for (const record of records) table.addRecord(Lone, record);
  expect(errorOf(() => table.toString()).message).toContain('set nullValues, or skipEmptyLines: false');
  for (const options of [{ skipEmptyLines: false }, { nullValues: ['NA'] }]) {
    expect(parse(Lone, table.toString(options), options)).toEqual(records);
    expect(parse(Lone, Table.parse(table.toString(options), options).toString(), options)).toEqual(records);
  }
});

// Were any of these quadratic, it would take far longer than a test may.
describe('work grows in line with the size', () => {
  const names = Array.from({ length: 60_000 }, (_, column) => `c${column}`);
  const wide = `${names}\n${names.map(() => 'x')}\n`;

  test('a row of bad cells', async () => {
    const profile = { fields: names.map((name) => ({ name, type: 'integer' as const })) };
    expect((await validate(wide, { profile })).errorCount).toBe(names.length);
    const type = defineRecord(Object.fromEntries(names.map((name) => [name, int32])));
    expect((await validate(wide, { type })).errorCount).toBe(names.length);
    let errors = 0;
    parse(withSchema(handlers.object(), z.record(z.string(), z.email())), wide, { onError: () => errors++ });
    expect(errors).toBe(names.length);
  });

  test('a record of many columns', () => {
    const table = new Table();
    const record = Object.fromEntries(names.map((name) => [name, 'x']));
    for (let count = 0; count < 3; count++) table.addRecord(handlers.object(), record);
    table.addRow(record);
    expect([table.rowCount, table.columnCount]).toEqual([4, names.length]);
  });

  test.each([
    ['a;7,25\nb;2.5\n', Item, { name: 'c', price: 1.5 }],
    [
      'a;01/02/2024\nb;03/04/2024\n',
      defineRecord({ name: string, price: date }),
      { name: 'c', price: new Date(0) },
    ],
  ])('mending each record of %j', (rows, type: any, record) => {
    const table = Table.parse(`name;price\n${rows.repeat(5000)}`);
    for (let row = 0; row < table.rowCount; row++) {
      try {
        table.getRecord(type, row);
      } catch {
        // It is set all the same.
      }
      table.setRecord(type, row, record);
    }
    expect(table.getRecords(type).at(-1)).toEqual(record);
  });

  test('setting each record over dates that have the day first', () => {
    const Sale = defineRecord({ day: date, sum: float64 });
    const table = Table.parse(`day;sum\n${'31/01/2024;7,25\n01/02/2024;1\n'.repeat(15_000)}`);
    for (let row = 0; row < table.rowCount; row++)
      table.setRecord(Sale, row, { ...table.getRecord(Sale, row), sum: 1.5 });
    expect(table.getRow(table.rowCount - 1)).toEqual(['2024-02-01', '1,5']);
  });
});
