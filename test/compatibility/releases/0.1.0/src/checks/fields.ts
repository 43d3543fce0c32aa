import { deepStrictEqual as same } from 'node:assert';
import { readFileSync } from 'node:fs';
import {
  converters,
  defineHandler,
  parse,
  stringify,
  TabularPushParser,
  TabularReader,
  TabularWriter,
  type FieldResult,
  type FieldVisitor,
} from 'tabulon';
import { file } from 'tabulon/node';
import { check, scratch, Stock } from '../check.js';

const { float64, int32, string } = converters;

await check('TabularWriter', async () => {
  const writer = new TabularWriter(file(scratch('fields.csv')), { comment: '#' });
  writer.writeAnnotation('note');
  writer.writeHeader(Stock);
  writer.writeRecord(Stock, { sku: 'A', count: 1 });
  writer.writeRecord(['B', '2']);
  writer.writeField('a,b');
  writer.writeField(59.9, float64);
  writer.writeEmpty(2);
  writer.writeRaw('"raw"');
  writer.finishRecord();
  const reader = new TabularReader('x;"y,z"\n', { delimiter: ';' });
  reader.nextRecord();
  writer.copyFields(reader, [2, 1]);
  await writer.close();
  same(
    readFileSync(scratch('fields.csv'), 'utf8'),
    '#note\nsku,count\nA,1\nB,2\n"a,b",59.9,,,"raw"\n"y,z",x\n',
  );
});

await check('TabularReader', async () => {
  await using reader = new TabularReader(new Blob(['#note\n"O""slo",59.9,,x,7\n']), { comment: '#' });
  same(reader.position, 'start');
  await reader.nextRecordAsync();
  same(reader.fieldKind, 'annotation');
  await reader.nextRecordAsync();
  same([reader.line, reader.fieldCount, reader.read(string), reader.isQuoted], [2, 5, 'O"slo', true]);
  same(
    [Buffer.from(reader.bytes).toString(), Buffer.from(reader.rawBytes).toString()],
    ['O"slo', '"O""slo"'],
  );
  same([reader.readField(), reader.get(float64), reader.text, reader.column], [true, 59.9, '59.9', 2]);
  same([reader.readField(), reader.getOrNull(int32)], [true, null]);
  reader.readField();
  const result: FieldResult<number> = reader.tryGet(int32);
  same(result.ok || result.error.code, 'INVALID_VALUE');
  same([reader.skipField(), reader.readField(), await reader.nextRecordAsync()], [true, false, false]);
  same([reader.position, reader.dialect?.delimiter], ['end', ',']);
});

await check('defineHandler', () => {
  const point = defineHandler<number[]>({
    header: ['lat', 'lon'],
    read: (reader) => [reader.read(float64), reader.read(float64)],
    write: (writer, values) => values.forEach((value) => writer.writeField(value, float64)),
  });
  same(stringify(point, parse(point, 'lat;lon\n59.9;10.7\n')), 'lat,lon\n59.9,10.7\n');
});

await check('TabularPushParser', () => {
  const events: unknown[] = [];
  const visitor: FieldVisitor = {
    field: (bytes, start, end) => events.push(Buffer.from(bytes.subarray(start, end)).toString()),
    endRecord: (line) => events.push(line),
  };
  const parser = new TabularPushParser(visitor);
  for (const chunk of ['a,"b', 'cd"\ne,', 'f']) parser.push(chunk);
  parser.end();
  same(events, ['a', 'bcd', 1, 'e', 'f', 2]);
});
