import { readFileSync, writeFileSync } from 'node:fs';
import { Temporal } from '../converters/temporal-polyfill';
import { createWriter, dialects, handlers, parse, stringify, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { Table } from 'tabulon/table';
import { useScratch } from '../node/scratch';
import { errorOf, memorySink } from '../support/io';
import { Item, Person } from '../support/models';

const inScratch = useScratch();

describe('rows without a model', () => {
  const values = [
    'a,b',
    -1.5,
    true,
    2n ** 70n,
    new Date('2024-01-31'),
    new URL('http://a.example/'),
    Uint8Array.of(1),
    null,
    undefined,
  ];
  const line = '"a,b",-1.5,true,1180591620717411303424,2024-01-31,http://a.example/,AQ==,,\n';

  test('take every built-in value, in any column', () => {
    const rows = [values, values.toReversed(), values];
    expect(stringify(rows)).toBe(
      `${line},,AQ==,http://a.example/,2024-01-31,1180591620717411303424,true,-1.5,"a,b"\n${line}`,
    );
    expect(stringify(handlers.array(), rows)).toBe(stringify(rows));
    expect(stringify(new Set([{ ...values }]))).toBe(`0,1,2,3,4,5,6,7,8\n${line}`);
    expect(stringify([{ day: Temporal.PlainDate.from('2024-01-31') }, { day: null }])).toBe(
      'day\n2024-01-31\n""\n',
    );
    expect(stringify([])).toBe('');
  });

  test('follow the options by the type of each value', () => {
    const rows = [{ a: -1.5, b: '-1.5', c: null }];
    const options = { escapeFormulas: true, locale: 'de-DE', delimiter: ';', nullValues: ['NA'] };
    expect(stringify(rows, options)).toBe("a;b;c\n-1,5;'-1.5;NA\n");
    expect(stringify([{ a: '', b: null, c: undefined }], dialects.postgresCsv)).toBe('a,b,c\n"",,\n');
  });

  test('lose no value', () => {
    expect(errorOf(() => stringify([{ a: 1 }, { a: 2, b: 3 }])).message).toBe(
      'record 2: "b" has no column: the header was fixed before this record',
    );
    expect(stringify(handlers.object(['a', 'b']), [{ a: 1 }, { a: 2, b: 3 }])).toBe('a,b\n1,\n2,3\n');
    for (const a of [{}, [1], new Map(), Symbol(), new Date(NaN)])
      expect(errorOf(() => stringify([{ a }]))).toMatchObject({ code: 'UNWRITABLE_VALUE', field: 'a' });
    for (const rows of [
      ['ab'],
      [1],
      [{ a: 1 }, new Map([['a', 2]])],
      [[1], { a: 1 }],
      [{ a: 1 }, [1]],
    ] as any[])
      expect(errorOf(() => stringify(rows)).code).toBe('UNWRITABLE_VALUE');
  });

  test('follow the decimal sign of a table', () => {
    const table = Table.parse('name;price\na;7,25\n');
    table.addRecord(handlers.object(), { name: 'b', price: 1.125 });
    expect(table.getRecord(Item, 1).price).toBe(1.125);
  });
});

describe('a single-byte encoding', () => {
  test('is written, without a mark, and appended to', async () => {
    const path = inScratch('people.csv');
    const options = { ...dialects.excel, encoding: 'latin1' };
    await writeRecords(Person, file(path), [{ name: 'Zoë', city: '€’' }], options);
    await writeRecords(Person, file(path, { append: true }), [{ name: 'é', city: 'x'.repeat(50) }], options);
    expect(readFileSync(path, 'latin1')).toBe(`name,city\r\nZo\xeb,\x80\x92\r\n\xe9,${'x'.repeat(50)}\r\n`);
  });

  test.each([
    ['windows-1252', 'ÿþ'],
    ['windows-1252', 'ï»¿'],
    ['koi8-u', 'Київ'],
    ['iso-8859-2', 'Łódź'],
  ])('%s reads back: %s', async (encoding, text) => {
    const sink = memorySink();
    await writeRecords(handlers.array(), sink, [[text, 'b']], { encoding });
    expect(parse(handlers.array(), sink.bytes(), { encoding })).toEqual([[text, 'b']]);
  });

  test('refuses a character that it lacks, and the writer goes on', async () => {
    const sink = memorySink();
    const writer = createWriter(Person, sink, { encoding: 'windows-1252' });
    await writer.write({ name: 'a', city: 'b' });
    await expect(writer.write({ name: 'c', city: `${'x'.repeat(70)}Łódź` })).rejects.toMatchObject({
      code: 'UNWRITABLE_VALUE',
      record: 2,
      field: 'city',
    });
    await writer.close();
    expect(sink.text()).toBe('name,city\na,b\n');
  });

  test('is not appended to UTF-8', async () => {
    const path = inScratch('people.csv');
    writeFileSync(path, 'name,city\nZoë,Ely\n');
    const appending = writeRecords(Person, file(path, { append: true }), [], { encoding: 'windows-1252' });
    await expect(appending).rejects.toMatchObject({ code: 'INVALID_ENCODING' });
  });

  test.each(['shift_jis', 'iso-2022-jp'])('%s is none', (encoding) => {
    expect(errorOf(() => createWriter(Person, memorySink(), { encoding })).code).toBe('INVALID_OPTION');
  });
});

test('under skipFooter, a file reads back whole and takes no append', async () => {
  const path = inScratch('people.csv');
  const people = [{ name: 'Al', city: 'Ely' }];
  await writeRecords(Person, file(path), people, { skipFooter: 2 });
  expect(parse(Person, file(path), { skipFooter: 2 })).toEqual(people);
  writeFileSync(path, 'name,city\nTotal: 0\n');
  await expect(
    writeRecords(Person, file(path, { append: true }), people, { skipFooter: 1 }),
  ).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});
