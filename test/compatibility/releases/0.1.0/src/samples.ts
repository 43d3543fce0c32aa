import { dialects, type FormatOptions } from 'tabulon';
import { Address, Order, Text } from './generated/tabulon/index.js';
import { Status } from './models.js';

const address = (city: string, zip: string): Address => Object.assign(new Address(), { city, zip });
const order = (members: Order): Order => Object.assign(new Order(), members);

export const orders: Order[] = [
  order({
    id: 1,
    customer: 'Ann "Nan" Lee, Jr.',
    note: 'two\nlines',
    total: 1234.5,
    discount: 0.125,
    paid: true,
    placed: new Date('2024-01-31'),
    shipped: new Date('2024-02-13T08:00:01.500Z'),
    serial: 9007199254740993n,
    status: Status.Shipped,
    size: 'L',
    tags: ['red', 'a;b', ''],
    signature: Uint8Array.of(0, 255, 16),
    fee: '12.50',
    home: address('Zürich', '08001'),
    shipTo: address('東京', '100-0001'),
  }),
  order({
    id: 2,
    customer: 'Bo',
    note: null,
    total: -1.125,
    discount: null,
    paid: false,
    placed: new Date('1969-07-20'),
    shipped: null,
    serial: -1n,
    status: Status.Open,
    size: 'S',
    tags: [],
    signature: new Uint8Array(0),
    fee: '1.250',
    home: address('Ely', ''),
    shipTo: null,
  }),
];

/** Text that some preset must quote, escape or mark. */
export const awkward: string[] = [
  ...['', ' ', ' padded ', 'a,b', 'a;b', 'a|b', 'a\tb', '"', '"a"', '3" nail', '#hash', 'NA', 'NULL', '😀 é'],
  ...['a\nb', 'a\rb', 'a\r\nb', '\nfirst', '\rfirst', '\tfirst', '\ufeffmark', 'a\bb\fc\vd'],
  ...['\\', '\\N', '\\.', '\\n', 'C:\\bin\\x41\\101\\file', 'end\\'],
  ...['=1+1', '+1', '-x', '@a', "'", "'a", "'=1", "''=1", '＝1', '＋1', '－1', '＠a', 'x;=1+1'],
];

export const texts: Text[] = awkward.map((text, id) =>
  Object.assign(new Text(), { id, text, count: id % 2 ? id : null, tags: id % 3 ? [] : ['x'] }),
);

/** The options that each file in files/ was written with, by the end of its name. */
export const formats: Record<string, FormatOptions> = {
  'default.csv': {},
  'default.csv.gz': {},
  'rfc4180.csv': dialects.rfc4180,
  'excel.csv': dialects.excel,
  'tsv.tsv': dialects.tsv,
  'linear.tsv': dialects.linearTsv,
  'linear-nulls.tsv': { ...dialects.linearTsv, nullValues: ['\\N'] },
  'german.csv': { ...dialects.excel, delimiter: ';', locale: 'de-DE' },
  'utf-16.tsv': { ...dialects.tsv, encoding: 'utf-16le', bom: true },
  'escaped.csv': { escape: '\\', quoting: 'always', nullValues: ['NULL'] },
  'headerless.txt': { header: false, delimiter: '||', quote: "'", comment: '#', lineTerminator: '~\n' },
};
