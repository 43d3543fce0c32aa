import { deepStrictEqual as same } from 'node:assert';
import { createWriteStream, readFileSync } from 'node:fs';
import { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  createWriter,
  dialects,
  handlers,
  stringify,
  stringifyStream,
  writeRecords,
  type RecordWriter,
  type WriteOptions,
} from 'tabulon';
import { file, type TabularFile } from 'tabulon/node';
import { check, scratch, Stock } from '../check.js';

const STOCK = [
  { sku: 'a,b', count: 1 },
  { sku: '=c', count: -2 },
];
const TEXT = 'sku,count\n"a,b",1\n=c,-2\n';

const outputs: [WriteOptions, string][] = [
  [{}, TEXT],
  [dialects.rfc4180, 'sku,count\r\n"a,b",1\r\n=c,-2\r\n'],
  [dialects.excel, '\ufeffsku,count\r\n"a,b",1\r\n\'=c,-2\r\n'],
  [dialects.tsv, 'sku\tcount\na,b\t1\n=c\t-2\n'],
  [dialects.linearTsv, 'sku\tcount\na,b\t1\n=c\t-2\n'],
  [{ quoting: 'always', header: false, finalLineEnd: false }, '"a,b","1"\n"=c","-2"'],
  [{ columns: { sku: 'Article', count: false }, checkFieldCount: true }, 'Article\n"a,b"\n=c\n'],
];
for (const [options, text] of outputs) {
  await check(`writes ${JSON.stringify(text)}`, () => same(stringify(Stock, STOCK, options), text));
}

await check('untyped rows are written', () => {
  same(stringify(handlers.array(), [['a', 'b"c'], ['']]), 'a,"b""c"\n""\n');
  same(stringify(handlers.object(), [{ x: '1', y: '' }]), 'x,y\n1,\n');
});

await check('every kind of sink', async () => {
  const target: TabularFile = file(scratch('file.csv'));
  same(await writeRecords(Stock, target, STOCK), 2);
  await writeRecords(Stock, createWriteStream(scratch('stream.csv')), Readable.from(STOCK));
  await pipeline(
    Readable.from(STOCK),
    Duplex.fromWeb(stringifyStream(Stock) as never, { objectMode: true }),
    createWriteStream(scratch('piped.csv')),
  );
  for (const name of ['file', 'stream', 'piped']) same(readFileSync(scratch(`${name}.csv`), 'utf8'), TEXT);
  const chunks: Uint8Array[] = [];
  await writeRecords(Stock, new WritableStream({ write: (chunk) => void chunks.push(chunk) }), STOCK);
  same(Buffer.concat(chunks).toString(), TEXT);
});

await check('the writer', async () => {
  const path = scratch('writer.csv');
  const writer: RecordWriter<{ sku: string; count: number }> = createWriter(Stock, file(path));
  await writer.write(STOCK[0]);
  await writer.writeAll(STOCK.slice(1));
  await writer.flush();
  await writer.close();
  same([writer.recordsWritten, writer.bytesWritten], [2, TEXT.length]);

  const aborted = createWriter(Stock, file(path));
  await aborted.write(STOCK[0]);
  await aborted.abort();
  {
    using appender = createWriter(Stock, file(path, { append: true }), { autoFlush: false });
    appender.writeSync({ sku: 'd', count: 3 });
    appender.flushSync();
  }
  same(readFileSync(path, 'utf8'), `${TEXT}d,3\n`);
});
