import {
  converters,
  defineRecord,
  dialects,
  handlers,
  parse,
  readRecords,
  stringify,
  TabularReader,
  tryParse,
} from 'tabulon';
import { bytesOf, errorOf } from '../support/io';
import { Item, Person, read, User } from '../support/models';

const { int32, string } = converters;
const users = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];

describe('lines above the header', () => {
  test.each<[any, string, number]>([
    [User, '1,a\n2,b\nid,name\n', 2],
    [User, '1;a\n2;b\nid;name\n3;c\n', 2],
    [User, 'key,label\n1,a\nid,name\n2,b\n', 2],
    [User, '1,a\n2,b\nid name\n', 2],
    [User, '1,a\n2,b\nthe columns are id and name\n', 2],
    [User, '1;a\n2;b\nid,name\n', 2],
    [User, '1,a\nx,b\nid,name\n', 1],
    [User, 'a,1,x\nname,id,more\n', 1],
    [User, '1,a,\nid,name\n', 1],
    [User, '1,a,x\nid,name\n', 1],
    [Item, 'a;1,234\nname;price\n', 1],
    [Person, 'Al,Ely\nname,city\n', 1],
    [defineRecord({ name: string }), 'Al\nname\nBo\n', 1],
    [
      defineRecord({ id: int32, name: string, age: { converter: int32, nullable: true } }),
      '1,a,\nid,name,age\n',
      1,
    ],
  ])('are an error where they hold a record: %#', (type, text, line) => {
    expect(read(type, text)).toEqual({ records: [], errors: [`MISSING_HEADER ${line}`], warnings: [] });
  });

  test('the error says both ways out', () => {
    const text = '1,a\n2,b\nid,name\n3,c\n';
    expect(errorOf(() => parse(User, text)).message).toBe(
      'line 2: this line reads as a record of User, but the names of its columns come only on line 3. ' +
        'If the file has no header, set header: false; if the lines above the names are no data, set skipLines: 2',
    );
    expect(parse(User, text, { skipLines: 2 })).toEqual([{ id: 3, name: 'c' }]);
    expect(read(User, text, { header: false })).toMatchObject({
      records: { length: 3 },
      errors: ['INVALID_VALUE 3'],
    });
  });

  test.each<[any, string]>([
    [User, 'Users,\nid,name\n1,a\n'],
    [User, '2024,\nid,name\n1,a\n'],
    [User, 'Exported,today\nid,name\n1,a\n'],
    [User, '7,users\n\nid,name\n1,a\n'],
    [User, '7,users\n,\nid,name\n1,a\n'],
    [Person, 'People,\nname,city\nAl,Ely\n'],
    [Person, 'People of Ely\nname,city\nAl,Ely\n'],
    [Person, '# people, by city\nname,city\nAl,Ely\n'],
  ])('are passed over where they are titles: %#', (type, text) => {
    expect(read(type, text)).toMatchObject({ records: { length: 1 }, errors: [] });
    expect(read(type, text).warnings[0]).toBe('SKIPPED_LINE 1');
  });
});

describe('files that were joined', () => {
  test.each<[any, string, number, string[]]>([
    [User, 'id,name\n1,a\nid,name\n2,b\n', 2, ['SKIPPED_LINE 3']],
    [User, '\ufeffid,name\n1,a\n\ufeffid,name\n2,b\n', 2, ['SKIPPED_LINE 3']],
    [Person, 'name,city\nAl,Ely\n\ufeffname,city\r\nBo,Rye\n', 2, ['SKIPPED_LINE 3']],
    [Person, '"name","city"\nAl,Ely\n\ufeff"name","city"\nBo,Rye\n', 2, ['SKIPPED_LINE 3']],
    [Person, 'name,city\nAl,Ely\nName, City\ncity,name\n', 3, ['SUSPECT_ROW 3', 'SUSPECT_ROW 4']],
    [User, 'id,name\n1,a\nID,Name\n2,b\n', 2, ['SKIPPED_LINE 3']],
    [Person, 'name,city\nAl,Ely\nname,city\nBo,Rye\n', 3, ['SUSPECT_ROW 3']],
    [handlers.object(), '"a,1",b\nx,y\n\ufeff"a,1",b\n"a,1","b"\n', 2, ['SKIPPED_LINE 3', 'SUSPECT_ROW 4']],
    [handlers.array(), 'a,b\n\ufeffc,d\n\ufeffe,f\n', 3, ['SUSPECT_ROW 2']],
  ])('%#', (type, text, count, warnings) => {
    expect(read(type, text)).toMatchObject({ records: { length: count }, errors: [], warnings });
  });

  test('far into the input, and under strict quoting', () => {
    const part = `\ufeff"name","city"\n${'Al,Ely\n'.repeat(20_000)}`;
    expect(read(Person, part + part, dialects.rfc4180)).toMatchObject({
      records: { length: 40_000 },
      warnings: ['SKIPPED_LINE 20002'],
    });
  });

  test('with the columns in another order, reading stops', () => {
    expect(read(Person, 'name,city\nAl,Ely\n\ufeffcity,name\nRye,Bo\n')).toMatchObject({
      records: { length: 1 },
      errors: ['HEADER_MISMATCH 3'],
    });
  });
});

describe('Ctrl-Z', () => {
  test.each(['id,name\n1,a\n2,b\n\x1a', 'id,name\n1,a\n2,b\x1a', 'id,name\n1,a\n2,"b"\r\n\x1a\x1a\x1a'])(
    'at the end is no data: %j',
    (text) => {
      expect(read(User, text)).toEqual({ records: users, errors: [], warnings: [] });
      expect(parse(User, Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(users);
    },
  );

  test('is data anywhere else, and is written so that it stays', () => {
    const records = [{ id: 1, name: '\x1a\x1aa\x1a' }];
    expect(read(User, stringify(User, records, { finalLineEnd: false })).records).toEqual(records);
  });
});

describe('warnings', () => {
  test('a quote in TSV that takes whole rows with it', () => {
    const text = 'id\tname\n1\t"a\n2\tb\n3\tc"\n4\t"two\nlines"\n';
    expect(read(User, text).warnings).toEqual(['SUSPECT_ROW 2']);
    expect(tryParse(User, text).warnings[1].message).toBe(
      'a quote on line 2 closes on line 4, and may have taken whole rows into its cell; if quotes are plain text here, set quote: null',
    );
    expect(read(User, text, { quote: null }).records).toHaveLength(4);
    const reader = new TabularReader(text);
    while (reader.nextRecord());
    expect(reader.warnings.at(-1)!.code).toBe('SUSPECT_ROW');
  });

  test('a blank line in one column that may be null', () => {
    const Lone = defineRecord({ n: { converter: int32, nullable: true } });
    expect(read(Lone, 'n\n1\n\n2\n').warnings).toEqual(['SKIPPED_LINE 3']);
    expect(read(Lone, 'n\n1\n\n2\n', { skipEmptyLines: false }).records[1]).toEqual({ n: null });
    expect(read(defineRecord({ n: int32 }), 'n\n1\n\n2\n').warnings).toEqual([]);
  });

  test('an identifier that a spreadsheet has rounded', () => {
    for (const ean of [converters.bigint, converters.int64]) {
      const result = read(defineRecord({ ean }), 'ean\n1e3\n4.006381333931E+12\n4.00638E+12\n');
      expect(result).toMatchObject({ errors: [], warnings: ['ROUNDED_VALUE 4'] });
    }
  });
});

describe('when the source fails, the records that were waiting come first', () => {
  const failure = new Error('lost');
  test.each<[any, string, object, number]>([
    [Item, 'name,price\na,1.234\nb,2\nc,3', {}, 2],
    [Item, 'name;price\na;1,234\nb;2,5\nc;3', {}, 2],
    [Item, 'name;price\na;1\nb;1,234\nc;3', {}, 1],
    [handlers.object(), 'a\n1\n2\n3', {}, 2],
    [User, 'id,name\n1,a,\n2,b,\n3,c', {}, 2],
    [User, 'id,name\n1,é\n2,b', { fallbackEncoding: 'windows-1252' }, 1],
  ])('%#', async (type, text, options, count) => {
    function* source() {
      yield bytesOf(text);
      throw failure;
    }
    async function* slowSource() {
      yield* source();
    }
    const seen: unknown[] = [];
    expect(() => {
      for (const record of readRecords(type, source(), options)) seen.push(record);
    }).toThrow(failure);
    await expect(async () => {
      for await (const batch of readRecords(type, slowSource(), options).batches(9)) seen.push(...batch);
    }).rejects.toBe(failure);
    expect(seen).toHaveLength(count * 2);
  });
});

describe('skip and take', () => {
  const text = 'id,name\n1,a\n,\nx,b\n2,b\nid,name\n3,"c"c\n4\n5,e\n6,f\n';

  test.each([1, 2, 3])('make pages of %d that fit together', (take) => {
    const pages = Array.from({ length: 8 }, (_, page) => read(User, text, { skip: page * take, take }));
    const whole = read(User, text);
    expect(pages.flatMap(({ records }) => records)).toEqual(whole.records);
    expect(pages.flatMap(({ errors }) => errors)).toEqual(whole.errors);
  });

  test('take alone counts the records that are delivered', () => {
    expect(read(User, text, { take: 2 }).records).toEqual(users);
  });

  test('fit together at field level', () => {
    const linesOf = (options) => {
      const reader = new TabularReader('a\n#x\nb\n"c"c\nd\ne\n', { comment: '#', onError() {}, ...options });
      const lines: number[] = [];
      while (reader.nextRecord()) if (reader.fieldKind === 'value') lines.push(reader.line);
      return lines;
    };
    expect([0, 2, 4].flatMap((skip) => linesOf({ skip, take: 2 }))).toEqual(linesOf({}));
  });
});

describe('columns aligned with spaces', () => {
  const Address = defineRecord({ name: string, city: string, zip: int32 });
  const alice = { name: 'Alice', city: 'Ely', zip: 123 };

  test.each([{}, { delimiter: ' ' }])('are found by the header, under %j', (options) => {
    expect(read(Address, 'name  city  zip\nAlice Ely   123\n', options).records).toEqual([alice]);
    expect(read(Address, '  name city zip\n Alice "Ely"  123  \n', options).records).toEqual([alice]);
  });

  test('do not let two words make up for an empty cell', () => {
    const text = 'name      city  zip\nMary Ann        123\nAl Ely 1\nAlexandria Ely  2\n"Mary Ann" ""   3\n';
    expect(read(Address, text)).toMatchObject({ records: { length: 3 }, errors: ['SHORT_ROW 2'] });
  });

  test('take neither a letter of several bytes nor a doubled quote for padding', () => {
    const options = { delimiter: ' ', mergeDelimiters: true };
    const Wide = defineRecord({ firstAndLastName: string, city: string, zip: string });
    const records = ['Zoë', 'a"b'].map((name) => ({ firstAndLastName: name, city: 'Ely', zip: '1' }));
    expect(parse(Wide, stringify(Wide, records, options), options)).toEqual(records);
  });

  test('keep the empty cells that are written', () => {
    const options = { delimiter: ' ', mergeDelimiters: true };
    const records = [alice, { ...alice, city: '' }, { ...alice, name: 'A  B' }];
    expect(parse(Address, stringify(Address, records, options), options)).toEqual(records);
    const Note = defineRecord({ id: int32, text: { converter: string, nullable: true } });
    expect(errorOf(() => stringify(Note, [{ id: 1, text: null }], options)).code).toBe('UNWRITABLE_VALUE');
  });

  test('are not seen in the header of a model with a gap', () => {
    const Gap = defineRecord({ a: { converter: string, order: 0 }, b: { converter: string, order: 2 } });
    const records = [{ a: '', b: 'x' }];
    expect(parse(Gap, stringify(Gap, records, { delimiter: ' ' }))).toEqual(records);
  });
});

describe('keys such as 2024', () => {
  const Years = defineRecord({ id: string, 2023: int32, 2024: int32 });
  const record = { id: 'a', 2023: 1, 2024: 2 };

  test('are bound by name', () => {
    expect(parse(Years, 'id,2023,2024\na,1,2\n')).toEqual([record]);
    expect(parse(Years, stringify(Years, [record]))).toEqual([record]);
  });

  test.each([false, 'skip'] as const)('are refused by order, with header: %j', (header) => {
    for (const type of [Years, defineRecord({ inner: Years })] as any[]) {
      expect(errorOf(() => parse(type, '7,1,2\n', { header })).code).toBe('INVALID_MODEL');
      expect(errorOf(() => stringify(type, [], { header })).code).toBe('INVALID_MODEL');
    }
  });

  test('are bound by an order that is given, or that they spell', () => {
    const ordered = defineRecord({
      id: { converter: string, order: 0 },
      2023: { converter: int32, order: 1 },
    });
    expect(parse(ordered, 'a,1\n', { header: false })).toEqual([{ id: 'a', 2023: 1 }]);
    expect(parse(defineRecord({ 0: string, 1: int32 }), 'a,1\n', { header: false })).toEqual([
      { 0: 'a', 1: 1 },
    ]);
  });
});

test("the empty cell is null where nullValues has ''", () => {
  const type = defineRecord({
    n: { converter: int32, nullable: true, default: 7 },
    s: { converter: string, nullable: true, default: 'x' },
  });
  for (const options of [{}, { quote: null }])
    expect(read(type, 'n,s\n,\nNULL,NULL\n', { ...options, nullValues: ['NULL', ''] }).records).toEqual(
      new Array(2).fill({ n: null, s: null }),
    );
});

test.each([true, false, 'skip'] as const)(
  'what is written under skipLines reads back, with header: %j',
  (header) => {
    const options = { skipLines: 2, header, bom: true };
    expect(read(User, stringify(User, users, options), options)).toEqual({
      records: users,
      errors: [],
      warnings: [],
    });
  },
);

test('a first line past the limit is refused as any other is', () => {
  const limits = { recordBytes: 1 << 21 };
  const long = 'x,'.repeat(1 << 10) + 'x'.repeat(1 << 21);
  for (const type of [User, handlers.object(), handlers.array()] as any[])
    expect(errorOf(() => parse(type, `${long}\nid,name\n`, { limits }))).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      line: 1,
    });
  expect(parse(User, `${long}\nid,name\n1,a\n`, { skipLines: 1 })).toEqual([users[0]]);
});
