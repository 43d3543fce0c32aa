import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { handlers, parse } from 'tabulon';
import { repository, ScratchProject } from '../codegen/scratch-project.js';
import { tabulon } from './run-command.js';

const vega = join(repository, 'node_modules/vega-datasets/data');
const vegaFiles = readdirSync(vega).filter((name) => /\.[ct]sv$/.test(name));
const day = (text) => new Date(text).toISOString();

/** A file, the values that its class must read from the last row, and any flags. */
const CASES: Record<string, [input: string | Buffer, values: unknown[], flags?: string[]]> = {
  'leading zeros, plus signs and codes': [
    'a,b,c,d\n1,1,1,1\n00501,+4712,12E3,192.168.100.200',
    ['00501', '+4712', '12E3', '192.168.100.200'],
  ],
  'long numbers': [
    'a,b,c,d\n1,1.5,1.5,1\n9007199254740993,0.12345678901234567891,9007199254740993,3000000000',
    ['9007199254740993n', '0.12345678901234567891', '9007199254740993', 3e9],
  ],
  booleans: ['a,b,c,d,e\nTRUE,yes,Y,NO,1\nfalse,No,N,NO,0', [false, false, false, 'NO', 0]],
  'nulls, and Namibia': ['n,country,m\n1,,2\n"NULL",,3\nNA,NA,', [null, 'NA', null]],
  'spaces in quotes among dates': ['a,b\n13/02/2024,1\n" ",2', [null, 2]],
  'decimal commas': ['a;b\n7,25;1.500\n1.234,5;2.000', [1234.5, 2000]],
  'thousands with no sign of which': ['a,b\n"1,234",1.234', ['1,234', 1.234]],
  'thousands settled by a flag': [
    'a,b\n"1,234",01/02/2024',
    [1234, day('2024-02-01')],
    ['--locale', 'en-GB'],
  ],
  'columns that disagree': ['a;b;c\n1,5;1.5;1.234', [1.5, 1.5, '1.234']],
  'evidence past the look-ahead': [
    `a;b;c\n${'1.234;01/02/2024;01/02/2024 8:00\n'.repeat(3000)}1,5;13/02/2024;13/02/2024\n1.234;01/02/2024;01/02/2024`,
    [1234, day('2024-02-01'), day('2024-02-01')],
  ],
  'day and month with no sign of which': ['a,b\n01/02/2024,1/2/24', ['01/02/2024', '1/2/24']],
  'an order from another column': [
    'a,b\n1/31/2024 3:05 PM,01/02/2024',
    ['2024-01-31T15:05:00.000Z', day('2024-01-02')],
  ],
  'times finer than a Date': [
    'a,b\n2024-01-31T08:00:00.123456Z,2024-01-31T08:00:00.123000Z',
    ['2024-01-31T08:00:00.123456Z', '2024-01-31T08:00:00.123Z'],
  ],
  'awkward names': [
    'constructor,__proto__,2024,名前,a b,aB,"x\'""\n*/\x1b",%,class,😀\n1,2,3,4,5,6,7,8,9,10',
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
  ],
  'repeated and empty names': [',a,a,a2,\nx,1,2,3,', ['x', 1, 2, 3, null]],
  'trailing delimiters and bare rows': ['a,b,\n,,\n1,x,', [1, 'x']],
  'ragged rows': ['a,b,c\n1,2,3,\n1,2,3\n4,5', [4, 5, null]],
  'title rows': ['Report\nMade: today\n\nid;name;n\n1;a;2\n2;b;3', [2, 'b', 3]],
  'a first row of values': ['2024-01-01,5,a\n2024-01-02,6,b', [day('2024-01-02'), 6, 'b']],
  'a header that is shorter than rows with empty tails': ['a,b\n1,x,,\n2,y,,\n3,z,,', [3, 'z']],
  'remarks with cells': ['#Station:,Ely\n#Unit:,mm\nday,rain\n2024-01-01,3', [day('2024-01-01'), 3]],
  'aligned columns': ['name  city  zip\nAlice Ely   123\nBo    Rye     4', ['Bo', 'Rye', 4]],
  'a backslash escape past the look-ahead': [`a,b\n${'x,1\n'.repeat(20_000)}"p\\"q",2`, ['p"q', 2]],
  'no header': ['1,a\n2,b', [2, 'b'], ['--no-header']],
  'backslash escapes': ['a,b\n"x\\"y",1\n"p\\"q",2', ['p"q', 2]],
  'the null of linear TSV': ['a\tb\nx\t1\n\\N\t\\N', [null, null], ['--dialect', 'linear-tsv']],
  'single quotes': ["a,b\n'x,y',1\n'p,q',2", ['p,q', 2]],
  'one column': ['full name\nAda Lovelace\nBo; Cy', ['Bo; Cy']],
  'windows-1252': [Buffer.from('a,b\ncaf\xe9 \x80,1', 'latin1'), ['café €', 1]],
  amounts: [
    'a,b,c,d\n$5.00,1.50,CHF 3,2.00\n"-$1,234.50",(45.00),CHF 1\'200,50.00-',
    ['-1234.50', '-45.00', '1200', '-50.00'],
  ],
  'what only looks like amounts': [
    'a,b,c,d\nR100,(1),$5,5 kg\nR200,(2),€6,6 kg',
    ['R200', '(2)', '€6', '6 kg'],
  ],
  'signed amounts': ['a;b;c\n-7,25;-3;1,5 €\n+1200,00;+5;1.200 EUR', [1200, 5, '1200']],
  'a labelled total': ['name,n\nAl,1.5\nBo,2.25\nTotal,3.75', ['Bo', 2.25]],
  'a total and remarks': [
    'day,what,n\n2024-01-01,a,1\n2024-01-02,b,2\n\nClosing balance,,$9\n,,\nExported today\n',
    [day('2024-01-02'), 'b', 2],
  ],
  'a total without a label': ['day,n\n2024-01-01,1\n2024-01-02,2\n,3', [day('2024-01-02'), 2]],
  'a count of rows': ['id,n\n1,1\n2,5\n\n(2 rows affected)', [2, 5]],
  'a firm that is called Total': ['firm,n\nShell,1\nEni,2\nTotal,7', ['Total', 7]],
  'two-digit years': [
    'a,b,c,d,e\n1/31/99,31.01.24,5-Jan-24,24-01-31,1.2.24',
    [day('1999-01-31'), day('2024-01-31'), day('2024-01-05'), '24-01-31', '1.2.24'],
  ],
  "dates that the class's locale settles": [
    'a;b;c\n01.02.2024;03.04.24;7,25',
    [day('2024-02-01'), day('2024-04-03'), 7.25],
  ],
  'months in French': ['a;b\n3 mars 2024;7,25\n9 févr. 2024;1 200,5', [day('2024-02-09'), 1200.5]],
  'a time zone': [
    'a,b\n2024-07-01 12:00,1',
    ['2024-07-01T10:00:00.000Z', 1],
    ['--time-zone', 'Europe/Paris'],
  ],
  'times that a clock change skips or repeats': [
    'a,b,c\n2024-03-31 02:30,27/10/2024 02:30,2024-10-27 02:30+01:00',
    ['2024-03-31 02:30', '27/10/2024 02:30', '2024-10-27T01:30:00.000Z'],
    ['--time-zone', 'Europe/Paris'],
  ],
  'a clock change in the other order only': [
    'a,b\n10/03/2024 02:30,1\n10/13/2024 02:30,2',
    ['2024-10-13T06:30:00.000Z', 2],
    ['--time-zone', 'America/New_York'],
  ],
  'null values in quotes': ['"a","b"\n"13/02/2024","Y"\n"14/02/2024","N"\n"NULL","NULL"', [null, null]],
  'text in formulas': ['zip,n\n="00501",1', ['00501', 1]],
  'UTF-16': [Buffer.from('\ufeffa\tb\né\t1', 'utf16le'), ['é', 1]],
};

const READ_ALL = `
const { parse } = require('tabulon');
const { file } = require('tabulon/node');
const classes = require('./out/generated/tabulon');
const results = require('./paths.json').map((path, index) => {
  const records = parse(classes['Row' + index], file(path));
  return { count: records.length, last: Object.values(records.at(-1)) };
});
console.log(JSON.stringify(results, (_, value) => (typeof value === 'bigint' ? value + 'n' : value)));`;

describe('the printed class generates, compiles and reads its file', () => {
  const names = [...vegaFiles, ...Object.keys(CASES)];
  let results;

  beforeAll(() => {
    const project = new ScratchProject(
      { 'read.cjs': READ_ALL },
      { rootDir: 'src', outDir: 'out', noUnusedLocals: true },
    );
    const paths = names.map((name, index) => {
      const [input, , flags = []] = CASES[name] ?? [];
      const path = input ? project.path(`${index}.csv`) : join(vega, name);
      if (input) writeFileSync(path, input);
      const { status, stdout, stderr } = tabulon(['infer', path, '--name', `Row${index}`, ...flags]);
      if (status !== 0) throw new Error(`${name}: ${stderr}`);
      project.write({ [`src/row${index}.ts`]: stdout });
      return path;
    });
    project.write({ 'paths.json': JSON.stringify(paths) });
    expect(project.diagnostics()).toEqual([]);
    expect(project.compile()).toBe('');
    const { stdout, stderr } = project.node(['read.cjs']);
    expect(stderr).toBe('');
    results = JSON.parse(stdout);
  });

  test.each(vegaFiles)('%s', (name) => {
    const rows = parse(handlers.array(), readFileSync(join(vega, name)), { header: true });
    const { count, last } = results[names.indexOf(name)];
    expect([count, last.length]).toEqual([rows.length, rows[0].length]);
  });

  test.each(Object.keys(CASES))('%s', (name) => {
    expect(results[names.indexOf(name)].last).toEqual(CASES[name][1]);
  });
});

test('the class is printed as a person would write it, and doubts are told', () => {
  const input = 'Order no;zip;Paid on;total;due\n1;00501;31.01.2024;7,25;\n2;10001;;8;1/2/24\n';
  const { stdout, stderr } = tabulon(['infer', '-'], { input });
  expect(stdout).toBe(`import { Converter, converters, FieldName, TabularRecord } from 'tabulon';

@TabularRecord({ delimiter: ';', locale: 'de-DE' })
export class Row {
  @FieldName('Order no') @Converter(converters.int32) orderNo!: number;
  zip!: string;
  @FieldName('Paid on') @Converter(converters.datePattern('dd.MM.yyyy')) paidOn!: Date | null;
  total!: number;
  // 1/2/24 is read with the day first, as other columns show. Two-digit years, as in 1/2/24, are read as 1950 to 2049; change firstYear if they are not.
  @Converter(converters.datePattern('d/M/yy', { firstYear: 1950 })) due!: Date | null;
}
`);
  expect(stderr).toMatch(/^note: due: .*Two-digit years.*\n$/);
});

test.each<[string, string[], RegExp]>([
  ['2024-01-01,5\n2024-01-02,6\n', [], /read as data[^]*header: false/],
  ['2024-01-01,5\n2024-01-02,6\n', ['--header'], /@TabularRecord\(\)[^]*FieldName\('5'\)/],
  ['film,year,n\nUp,2009,1\nJaws,1975,2\nTotal Recall,,5\n', [], /read as a record[^]*@TabularRecord\(\)/],
  ['id,n\n1,5\nid,n\n2,6\n', [], /Line 3 repeats the header[^]* n!: number/],
  ['name,2023,2024\nAl,5,6\n', [], /FieldName\('2023'\)/],
  ['a,b\n1,x,,\n2,y,,\n3,z,,\n', [], / a!: number;\n {2}b!: string;\n\}/],
  ['day,rain\n,mm\n2024-01-01,3\n2024-01-02,4\n', [], /Line 2 looks like a row of units/],
  [`a,b\n${'x,1\n'.repeat(20_000)}"p\\"q",2\n`, [], /first on line 20002[^]*escape: '\\\\'/],
])('the first rows of a pipe are told apart: %#', (input, flags, expected) => {
  expect(tabulon(['infer', '-', ...flags], { input }).stdout).toMatch(expected);
});

test('a class is named after its file, and the cell that spoils a type is named', () => {
  expect(tabulon(['infer', join(vega, 'global-temp.csv')]).stdout).toContain('class GlobalTemp {');
  expect(tabulon(['infer', '-'], { input: 'n\n1\n2\n3\n4 kg\n' }).stdout).toContain(
    'because of "4 kg" on line 5',
  );
});

test.each([
  [['-'], '', 1, 'the input is empty'],
  [
    ['-'],
    'a,b\n1,2\n1,2,3\n',
    1,
    'line 3: the row has 3 fields, not 2; quote the cell that holds the delimiter, or use --long-rows truncate',
  ],
  [['-'], 'a,b\nr1,1,2\nr2,3,4\n', 1, 'as R writes them, add a name at the start of the header\n'],
  [['-', '-d', ' '], 'a b\n1 2\nAl Ng 3\n', 1, 'quote the cell that holds the delimiter\n'],
  [['-', '--encoding', 'utf-8'], Buffer.from('a\ncaf\xe9\n', 'latin1'), 1, 'use --encoding windows-1252'],
  [['-', '--name', 'my class'], 'a', 2, 'cannot name a class'],
  [['-', '--locale', 'nowhere'], 'a', 2, '--locale must be a known language tag'],
  [['none.csv'], '', 2, 'there is no such file'],
])('a failure gets one line: %j %j', (args, input, expected, message) => {
  const { status, stdout, stderr } = tabulon(['infer', ...args], { input });
  expect([status, stdout, stderr.split('\n').length]).toEqual([expected, '', 2]);
  expect(stderr).toContain(message);
});
