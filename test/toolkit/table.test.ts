import { converters, defineRecord, dialects, handlers } from 'tabulon';
import { Table } from 'tabulon/table';
import { errorOf, later, memorySink } from '../support/io.js';

const Book = defineRecord({
  title: { converter: converters.string, aliases: ['Name'] },
  price: converters.float64,
  note: { converter: converters.string, nullable: true },
});

describe('cells', () => {
  test('are found by index and by name', () => {
    const table = Table.parse('a,b\n1,2\n3,4\n');
    expect([table.headers, table.rowCount, table.columnCount]).toEqual([['a', 'b'], 2, 2]);
    expect([table.getCell(1, 'a'), table.getRow(0), table.getColumn(1)]).toEqual([
      '3',
      ['1', '2'],
      ['2', '4'],
    ]);
    expect(errorOf(() => table.getCell(2, 0)).message).toBe(
      'there is no row 2: the table has 2, counted from 0',
    );
    expect(errorOf(() => table.getColumn('c')).message).toBe(
      'the table has no column "c"; its columns are "a", "b"',
    );
    expect(errorOf(() => Table.parse('a,a\n1,2').getCell(0, 'a')).code).toBe('DUPLICATE_COLUMN');
  });

  test('grow the table when they are set', () => {
    const table = new Table(['a']);
    table.setCell(1, 'b', 'x');
    table.setCell(0, 2, 'y');
    expect(table.toString()).toBe('a,b,""\n,,y\n,x,\n');
    const bare = new Table();
    bare.setCell(1, 1, 'z');
    expect(bare.toString()).toBe(',\n,z\n');
  });

  test('that are refused change nothing', () => {
    const table = new Table(['a']);
    expect(errorOf(() => table.addRow({ b: 'x', c: 1 as any })).code).toBe('UNWRITABLE_VALUE');
    expect(errorOf(() => table.setCell(-1, 'b', 'x')).code).toBe('OUT_OF_RANGE');
    expect(table.toString()).toBe('a\n');
  });
});

test('rows and columns are added, renamed and removed', () => {
  const table = new Table(['a', 'b']);
  table.addRow(['1', '2']);
  table.addRow({ b: '4' }, 0);
  table.addColumn('c', ['5']);
  table.renameColumn('c', 'd');
  expect(table.removeColumn('a')).toEqual(['', '1']);
  expect(table.removeRow(1)).toEqual(['2', '']);
  expect([table.headers, [...table]]).toEqual([['b', 'd'], [['4', '5']]]);
});

describe('loading and saving', () => {
  test('keep the dialect, the line ends, the mark and the quotes', async () => {
    const text = '\ufeffa;b;c\r\n"";;"NA"\r\n"x;y"; z ;NA\r\n';
    const sink = memorySink();
    await (await Table.load(later([text]), { nullValues: ['NA'] })).save(sink);
    expect(sink.text()).toBe(text);
  });

  test('refuse a ragged row under a header, unless told what to do', () => {
    expect(errorOf(() => Table.parse('a,b\n1\n')).code).toBe('SHORT_ROW');
    const options = { shortRows: 'pad', longRows: 'truncate' } as const;
    expect(Table.parse('a,b\n1\n2,3,4\n', options).toString()).toBe('a,b\n1,\n2,3\n');
    expect(Table.parse('1,2\n3\n', { header: false }).toString()).toBe('1,2\n3,\n');
  });

  test('escape formulas, and leave numbers alone', () => {
    expect(Table.parse('a,b\n=1,-5\n').toString({ ...dialects.excel, bom: false })).toBe("a,b\r\n'=1,-5\r\n");
  });
});

describe('records', () => {
  test('go in and come out whole, null and the empty string apart', () => {
    const books = [
      { title: 'Emma, "2"\nvols', price: 1.234, note: null },
      { title: '', price: 2, note: '' },
    ];
    const table = new Table();
    for (const book of books) table.addRecord(Book, book);
    expect(table.getRecords(Book)).toEqual(books);
    expect(Table.parse(table.toString()).getRecord(Book, 1)).toEqual(books[1]);
  });

  test('find their columns as a reader does, and leave the others', () => {
    const table = Table.parse('shelf,PRICE,Name\nA,1,Emma\n');
    table.setRecord(Book, 0, { title: 'Kim', price: 3, note: 'worn' });
    table.addRecord(handlers.object(), { shelf: 'B' });
    expect(table.toString()).toBe('shelf,PRICE,Name,note\nA,3,Kim,worn\nB,,,\n');
  });

  test('are bound by order without a header, whatever dialect their type has', () => {
    const Pair = defineRecord({ x: converters.int32, y: converters.int32 }, { delimiter: '|', skipLines: 2 });
    const table = Table.parse('1,2\n', { header: false });
    table.addRecord(Pair, { x: 3, y: 4 });
    expect([table.getRecord(Pair, 1), table.toString()]).toEqual([{ x: 3, y: 4 }, '1,2\n3,4\n']);
  });

  test('are removed by a test, past empty rows', () => {
    const table = Table.parse('title,price,note\n"A\nB",1,\n,,\nC,9,\nD,2,\n');
    expect(table.removeRecords(Book, ({ price }) => price > 5)).toMatchObject([{ title: 'C' }]);
    expect(table.getColumn('title')).toEqual(['A\nB', '', 'D']);
    expect(errorOf(() => table.getRecord(Book, 1)).code).toBe('EMPTY_VALUE');
  });

  test('follow the conventions that other rows show', () => {
    const Sale = defineRecord({ day: converters.date, sum: converters.float64 });
    const table = Table.parse('day;sum\n31/01/2024;7,25\n01/02/2024;1.234\n');
    expect(table.getRecord(Sale, 1)).toEqual({ day: new Date('2024-02-01'), sum: 1234 });
    table.addRecord(Sale, { day: new Date(0), sum: 1.234 });
    expect(table.getRecord(Sale, 2).sum).toBe(1.234);
    table.removeRow(0);
    expect(table.getRecord(Sale, 0)).toEqual({ day: new Date('2024-02-01'), sum: 1234 });
  });

  test('report a bad cell by its row', () => {
    const table = Table.parse('title,price,note\nA,1,\nB,x,\n');
    const message = 'record 2, column 2 "price": "x" is not a number';
    expect(errorOf(() => table.getRecord(Book, 1)).message).toBe(message);
    expect(errorOf(() => table.getRecords(Book)).message).toBe(message);
  });
});

test('CRLF is kept where the only row has no line end', () => {
  expect(Table.parse('a,b\r\n1,2').toString()).toBe('a,b\r\n1,2\r\n');
});

test('the null of linear TSV stays apart from the same text', () => {
  const text = 'title\tprice\tnote\nA\t1\t\\N\nB\t2\t\\\\N\n';
  const table = Table.parse(text, dialects.linearTsv);
  const books = table.getRecords(Book);
  expect(books.map(({ note }) => note)).toEqual([null, '\\N']);
  expect(table.toString()).toBe(text);
  books.forEach((book, row) => table.setRecord(Book, row, book));
  expect(table.toString()).toBe(text);
});
