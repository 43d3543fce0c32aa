import { deepStrictEqual as same, ok } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import {
  converters,
  createWriter,
  defineRecord,
  FieldName,
  parse,
  readRecords,
  stringify,
  TabularError,
  tryParse,
  writeRecords,
  type ParseResult,
  type TabularErrorCode,
} from 'tabulon';
import { file } from 'tabulon/node';
import { validate } from 'tabulon/validate';
import { check, codeOf, scratch, Stock } from '../check.js';
import { Price } from '../generated/tabulon/index.js';

const Day = defineRecord({ id: converters.int32, day: converters.date });
const stock = (rows: string): unknown => parse(Stock, `sku,count\n${rows}\n`);

function written(name: string, content: string | Uint8Array): string {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

class Unregistered {
  @FieldName('A') a = '';
}

const causes: [TabularErrorCode, () => unknown][] = [
  ['AMBIGUOUS_VALUE', () => parse(Day, 'id,day\n1,01/02/2024\n')],
  ['ASYNC_REQUIRED', () => [...readRecords(Stock, new Blob(['sku,count\n']))]],
  ['DUPLICATE_COLUMN', () => parse(Stock, 'sku,count,count\nA,1,2\n')],
  ['EMPTY_VALUE', () => stock('A,')],
  [
    'HEADER_MISMATCH',
    () =>
      writeRecords(Stock, file(written('other.csv', 'x,y\n1,2\n'), { append: true }), [
        { sku: 'A', count: 1 },
      ]),
  ],
  ['INCONSISTENT_COLUMN', () => parse(Day, 'id,day\n1,31/01/2024\n2,01/31/2024\n')],
  ['INVALID_ENCODING', () => parse(Stock, Buffer.from('sku,count\ncaf\xe9,1\n', 'latin1'))],
  [
    'INVALID_GZIP',
    () =>
      parse(Stock, file(written('cut.csv.gz', readFileSync('files/texts-default.csv.gz').subarray(0, 12)))),
  ],
  ['INVALID_MODEL', () => parse(defineRecord({ a: 1 as never }), 'a\n1\n')],
  ['INVALID_OPTION', () => parse(Stock, '', { delimiter: '"' })],
  ['INVALID_PROFILE', () => validate('a\n', { profile: { fields: 1 as never } })],
  ['INVALID_QUOTE', () => stock('"A"x,1')],
  ['INVALID_RECORD', () => parse(Price, 'amount\n-1\n')],
  ['INVALID_SINK', () => writeRecords(Stock, {} as never, [])],
  ['INVALID_SOURCE', () => parse(Stock, 1 as never)],
  [
    'INVALID_STATE',
    () => {
      const writer = createWriter(Stock, file(scratch('closed.csv')));
      writer.closeSync();
      writer.writeSync({ sku: 'A', count: 1 });
    },
  ],
  ['INVALID_VALUE', () => stock('A,many')],
  ['LIMIT_EXCEEDED', () => parse(Stock, 'sku,count,x\n', { limits: { columns: 2 } })],
  ['LONG_ROW', () => stock('A,1\nB,2,3')],
  ['MISSING_COLUMN', () => parse(Stock, 'sku,shelf\nA,top\n')],
  ['MISSING_HEADER', () => parse(Stock, '', { quotes: 'strict' })],
  ['NO_HANDLER', () => parse(Unregistered, 'A\n1\n')],
  ['OUT_OF_RANGE', () => stock('A,2147483648')],
  ['SHORT_ROW', () => stock('A\nB,2')],
  ['UNCLOSED_QUOTE', () => stock('"A,1')],
  ['UNWRITABLE_VALUE', () => stringify(Stock, [{ sku: 'A', count: 1.5 }])],
];
for (const [code, cause] of causes) await check(code, async () => same(await codeOf(cause), code));

await check('an error says where', () => {
  const text = 'sku,count\nA,1\nB,many\nC,3\n';
  const result: ParseResult<{ sku: string }> = tryParse(Stock, text, { name: 'stock.csv' });
  same([result.records.map(({ sku }) => sku), result.errorCount], [['A', 'C'], 1]);
  const { source, line, record, column, field, value, raw, byteOffset, message, reason } = result.errors[0];
  same(
    [source, line, record, column, field, value, raw, byteOffset],
    ['stock.csv', 3, 2, 2, 'count', 'many', 'B,many', 16],
  );
  ok(message.endsWith(reason));
  const lines: unknown[] = [];
  same(parse(Stock, text, { onError: (error) => lines.push(error.line) }).length, 2);
  same(lines, [3]);
});

await check('a program makes an error of its own', () => {
  const error = new TabularError('STALE_HANDLER', 'a reason', { line: 2, cause: 'a cause' });
  ok(error instanceof Error);
  same([error.code, error.reason, error.line, error.cause], ['STALE_HANDLER', 'a reason', 2, 'a cause']);
});
