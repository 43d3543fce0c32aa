import { deepStrictEqual as same, ok, rejects } from 'node:assert';
import { Readable } from 'node:stream';
import {
  converters,
  defineRecord,
  handlers,
  inferDialect,
  parse,
  parseStream,
  readRecords,
  type ReadOptions,
  type RecordReader,
  type TabularProgress,
  type TabularSource,
  type TabularWarning,
} from 'tabulon';
import { check, Stock } from '../check.js';

const TEXT = 'sku,count\nA,1\nB,2\n';
const STOCK = [
  { sku: 'A', count: 1 },
  { sku: 'B', count: 2 },
];
const bytes = new TextEncoder().encode(TEXT);

await check('every kind of source', async () => {
  const sources: TabularSource[] = [
    TEXT,
    bytes,
    [...TEXT],
    new Blob([TEXT]),
    new Blob([TEXT]).stream(),
    Readable.from([bytes.subarray(0, 11), bytes.subarray(11)]),
  ];
  for (const source of sources) same(await readRecords(Stock, source).toArray(), STOCK);
  const streamed: unknown[] = [];
  for await (const record of new Blob([TEXT]).stream().pipeThrough(parseStream(Stock))) streamed.push(record);
  same(streamed, STOCK);
});

await check('the reader', async () => {
  const reader: RecordReader<{ sku: string; count: number }> = readRecords(Stock, TEXT);
  same(await reader.readHeaders(), ['sku', 'count']);
  const lines: unknown[] = [];
  for await (const { sku } of reader) lines.push([sku, reader.line]);
  same(lines, [
    ['A', 2],
    ['B', 3],
  ]);
  same([reader.recordsRead, reader.errorCount, reader.scanner, reader.warnings], [2, 0, 'simd', []]);
  same([reader.dialect?.delimiter, reader.dialect?.quote, reader.dialect?.encoding], [',', '"', 'utf-8']);
  await reader.close();
  same([...readRecords(Stock, TEXT).batches(1)], [[STOCK[0]], [STOCK[1]]]);
});

const spellings: [string, ReadOptions][] = [
  ['sku::count\nA::1\nB::2', { delimiter: '::' }],
  ["sku,count\n'A',1\n'B',2", { quote: "'" }],
  ['sku,count|A,1|B,2|', { delimiter: ',', lineTerminator: '|' }],
  ['# note\nsku,count\nA,1\n# note\nB,2', { comment: '#' }],
  ['A,1\nB,2', { header: false }],
  ['x,y\nA,1\nB,2', { header: 'skip' }],
  ['sku, count\nA, 1\nB, 2', { spaceAfterDelimiter: true }],
  ['sku,count\nA,1,x\nB,2', { longRows: 'truncate' }],
  ['count,sku,note\n1,A\n2,B,x', { shortRows: 'pad' }],
  ['sku,count\n A ,1\n\nB ,2', { trim: true, skipEmptyLines: true }],
  ['sku,count\nZ,9\nsku,count\nA,1\nB,2', { skipLines: 2 }],
  ['sku,count\nZ,9\nA,1\nB,2\nC,3', { skip: 1, take: 2 }],
  ['Article,count\nA,1\nB,2', { columns: { sku: 'Article' } }],
  ['x_sku,x_count\nA,1\nB,2', { transformHeader: (name) => name.slice(2) }],
  [
    'sku,count\na,1\nb,2',
    { transformCell: (text, { column }) => (column === 1 ? text.toUpperCase() : text) },
  ],
  [TEXT, { stringPool: true, quotes: 'strict', limits: { columns: 2, recordBytes: 100 } }],
  ['\ufeffCOUNT;Sku\r\n1;A\r\n2;B\r\n', {}],
  ['sep=|\nsku|count\nA|1\nB|2\n', {}],
];
for (const [text, options] of spellings) {
  await check(`reads ${JSON.stringify(text)}`, () => same(parse(Stock, text, options), STOCK));
}

await check('titles and warnings', () => {
  const warnings: TabularWarning[] = [];
  const text = 'Stock list\n\nsku;count;shelf\nA;1;top\nB;2;top\n';
  same(parse(Stock, text, { onWarning: (warning) => warnings.push(warning) }), STOCK);
  same(warnings.map(({ code }) => code).sort(), ['DETECTED_DIALECT', 'SKIPPED_LINE', 'UNKNOWN_COLUMNS']);
});

await check('encodings', () => {
  const legacy = Buffer.from('sku,count\ncaf\xe9 \x80,1\n', 'latin1');
  same(parse(Stock, legacy, { encoding: 'windows-1252' })[0].sku, 'café €');
  same(parse(Stock, legacy, { fallbackEncoding: 'windows-1252' })[0].sku, 'café €');
  same(parse(Stock, Buffer.from('sku,count\ncafé,1\n'), { fallbackEncoding: 'latin1' })[0].sku, 'café');
  const words = {
    shift_jis: ['93fa967b', '日本'],
    'euc-jp': ['c6fccbdc', '日本'],
    'euc-kr': ['c7d1b1db', '한글'],
    gbk: ['d6d0cec4', '中文'],
    big5: ['a4a4a4e5', '中文'],
  };
  for (const [encoding, [hex, word]] of Object.entries(words))
    same(parse(handlers.array(), Buffer.from(hex, 'hex'), { encoding }), [[word]]);
});

await check('conventions, locale and null values', () => {
  const Sale = defineRecord({
    day: converters.date,
    total: { converter: converters.float64, nullable: true },
  });
  const first = { day: new Date('2024-02-01'), total: 1234 };
  same(parse(Sale, 'day;total\n01/02/2024;1.234\n31/01/2024;7,25\n')[0], first);
  same(parse(Sale, 'day;total\n01.02.2024;1.234\n', { locale: 'de-DE' }), [first]);
  same(parse(Sale, 'day,total\n2024-02-01,1.234\n')[0].total, 1.234);
  same(parse(Sale, 'day,total\n2024-02-01,NA\n', { nullValues: ['NA'] })[0].total, null);
});

await check('untyped rows', () => {
  same(parse(handlers.array(), 'a,b\nc'), [['a', 'b'], ['c']]);
  same(parse(handlers.array(converters.int32), '1\t2\n3\t4'), [
    [1, 2],
    [3, 4],
  ]);
  same({ ...parse(handlers.object(), TEXT)[1] }, { sku: 'B', count: '2' });
  same({ ...parse(handlers.object(['x', 'y']), '1,2', { header: false })[0] }, { x: '1', y: '2' });
  same(parse(handlers.array(), '1,"ab,2,"c,d"', { quotes: 'lenient' }), [['1', '"ab', '2', 'c,d']]);
});

await check('inferDialect', () => {
  const text = "'a;b';1,5\r\n'c';2,5\r\n";
  const dialect = inferDialect(text);
  same([dialect.delimiter, dialect.quote, dialect.lineTerminator], [';', "'", '\r\n']);
  same(parse(handlers.array(), text, dialect)[0], ['a;b', '1,5']);
  same(inferDialect('a:b\n1:2\n', [':', ',']).delimiter, ':');
});

await check('reuse, progress and a signal', async () => {
  const target = { sku: '', count: 0 };
  for (const record of readRecords(Stock, TEXT, { reuse: target })) ok(record === target);
  same(target, STOCK[1]);
  const reports: TabularProgress[] = [];
  parse(Stock, bytes, { onProgress: (progress) => reports.push(progress) });
  same(reports.at(-1), { bytes: bytes.length, totalBytes: bytes.length, records: 2 });
  const signal = AbortSignal.abort(new Error('stopped'));
  await rejects(async () => readRecords(Stock, TEXT, { signal }).toArray(), /stopped/);
});
