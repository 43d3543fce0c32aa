import { parse, stringify } from 'tabulon';
import { ScratchProject } from './scratch-project.js';

const STRICTEST = {
  lib: ['es2022', 'dom', 'esnext.disposable'],
  rootDir: 'src',
  outDir: 'dist',
  declaration: true,
  isolatedDeclarations: true,
  isolatedModules: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  allowUnreachableCode: false,
};

/** The polyfill is an ES module, which only a process of its own can load. */
const TEMPORAL = {
  'src/day.ts': "import type { Temporal } from 'temporal-polyfill';\nexport type Day = Temporal.PlainDate;",
  'src/event.ts': `import { TabularRecord } from 'tabulon';
    import type { Day } from './day.js';
    @TabularRecord export class Event { day!: Day; others?: Day[] }`,
};

const MAIN = `
import { parse, stringify } from 'tabulon';
import { Book, Event, Money } from './generated/tabulon/index.js';
const [book] = parse(Book, 'author,Title,published\\nAusten,Emma,86400');
console.log(book?.describe(), parse(Event, 'day\\n2024-02-29')[0]?.day.dayOfYear, stringify(Money, [new Money(2)]));
`;

describe('under the strictest tsconfig', () => {
  test.each([
    ['ESM, standard decorators', { verbatimModuleSyntax: true }, { type: 'module' }],
    [
      'CommonJS, experimental decorators',
      { experimentalDecorators: true, useDefineForClassFields: false },
      {},
    ],
  ])('compiles and runs as %s', (_, options, manifest) => {
    const project = new ScratchProject(
      { ...TEMPORAL, 'src/main.ts': MAIN },
      { ...STRICTEST, ...options },
      manifest,
    ).addFixtures();
    expect(project.diagnostics()).toEqual([]);
    expect(project.compile()).toBe('');
    expect(project.node(['dist/main.js'])).toMatchObject({
      stderr: '',
      stdout: 'Emma by Austen 60 amount;Currency code\n2;EUR\n\n',
    });
  });
});

describe('a generated handler', () => {
  let project: ScratchProject;
  let classes: any;

  beforeAll(() => {
    project = new ScratchProject({}, { lib: ['es2022', 'dom'] }).addFixtures();
    expect(project.diagnostics()).toEqual([]);
    classes = project.load('src/generated/tabulon/index.ts');
  });

  test('makes what the constructor would, without calling it', () => {
    const [book] = parse<any>(classes.Book, 'Book title,author,published,pages\nEmma,Austen,,474');
    const expected = Object.assign(new classes.Book(), {
      title: 'Emma',
      author: 'Austen',
      published: null,
      pages: 474,
    });
    expect(book).toStrictEqual(expected);
    expect(Object.keys(book)).toEqual(Object.keys(expected));
    expect(project.read('src/generated/tabulon/book.handler.ts')).toContain('return new PlainBook(');
  });

  test('passes over gaps, and writes them empty', () => {
    const books = parse(classes.Book, 'Austen,Emma,x,y,60,1', { header: false });
    expect(stringify(classes.Book, books)).toBe('author,Title,,,published,pages\nAusten,Emma,,,60,1\n');
  });

  test('picks each converter from the type', () => {
    const header = 'flag,big,at,color,level,size,isbn,link,bytes,scores\n';
    const [typed] = parse<any>(
      classes.Typed,
      `${header}yes,9007199254740993,2024-02-29,GREEN,high,Small,007,http://a.test/,AQI=,3`,
    );
    expect(typed).toMatchObject({
      flag: true,
      big: 9007199254740993n,
      color: 'g',
      level: 5,
      size: 'small',
      isbn: '007',
      scores: [3],
    });
    expect([typed.at.toISOString(), typed.link.href, [...typed.bytes]]).toEqual([
      '2024-02-29T00:00:00.000Z',
      'http://a.test/',
      [1, 2],
    ]);
  });

  test('maps inherited, nested, extra and written-only members', () => {
    const text =
      'id,Version,first_name,born_on,home.city,home.point.lat,home.point.lon,work_city,work_point.lat,work_point.lon,initial,hobby\n' +
      '7,1,Ada,18151210,London,51.5,0,,,,A,maths\n';
    const people = parse<any>(classes.Person, text.replace('7,1', '7,').replace(',A,', ',ignored,'));
    expect(people).toEqual([
      {
        id: 7,
        version: 1,
        firstName: 'Ada',
        bornOn: new Date('1815-12-10'),
        home: { city: 'London', point: { lat: 51.5, lon: 0 } },
        office: null,
        rest: { hobby: 'maths' },
        visits: 0,
      },
    ]);
    expect(people[0].home).toBeInstanceOf(classes.Address);
    expect(people[0].home.point).toBeInstanceOf(classes.Point);
    expect(stringify(classes.Person, people)).toBe(text);
  });

  test('binds constructor parameters by name, and leaves their defaults to the constructor', () => {
    const [money] = parse<any>(classes.Money, 'amount;Currency code\n1.25;');
    expect([money.amount, money.currency]).toEqual([1.25, 'EUR']);
    expect(parse(classes.Note, 'Text,count\n,\nhi,2')).toEqual([
      { text: null, count: 7 },
      { text: 'hi', count: 2 },
    ]);
  });

  test('keeps any name as text', () => {
    const keys = [
      'class',
      'row',
      'record',
      'undefined',
      'PlainRecord',
      "it's */ `${x}` \\ \n\u2028",
      '0',
      '名前',
      'quoted',
    ];
    const record = Object.assign(new classes.Record(), Object.fromEntries(keys.map((key) => [key, key])));
    const text = stringify(classes.Record, [record]);
    expect(text).toContain(",'); throw 1; //\\\n");
    expect(parse(classes.Record, text)).toStrictEqual([record]);
  });

  test('tells two classes with one name apart', () => {
    expect(parse(classes.SalesOrder, 'sales,stock\n1,2')).toEqual([{ sales: 1 }]);
    expect(parse(classes.StockOrder, 'sales,stock\n1,2')).toEqual([{ stock: 2 }]);
  });
});
