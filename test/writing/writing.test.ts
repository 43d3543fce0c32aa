import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  converters,
  createWriter,
  defineRecord,
  dialects,
  handlers,
  parse,
  stringify,
  writeRecords,
} from 'tabulon';
import { file } from 'tabulon/node';
import { errorOf, later, memorySink } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

const rows = handlers.array();

test.each<[string[][], object, string]>([
  [[['a', 'b,c', 'd"e', 'f\ng', ' h', '']], { delimiter: ',' }, 'a,"b,c","d""e","f\ng", h,\n'],
  [[[''], [' ']], { delimiter: ',' }, '""\n" "\n'],
  [
    [
      ['a;b', 'c'],
      ['d;e', 'f'],
    ],
    {},
    '"a;b",c\nd;e,f\n',
  ],
  [[['a', '']], { quoting: 'always', finalLineEnd: false }, '"a",""'],
  [[['3" nail', 'b']], { quoting: 'never' }, '3" nail,b\n'],
  [[['a"\\', 'b']], { escape: '\\' }, '"a\\"\\\\",b\n'],
  [[['a|', 'b']], { delimiter: '||', lineTerminator: '~' }, '"a|"||b~'],
  [[['#a', '#b']], { comment: '#' }, '"#a",#b\n'],
  [[['a\tb', '\r\n\\"']], dialects.linearTsv, 'a\\tb\t\\r\\n\\\\"\n'],
  [[['a', 'b']], dialects.rfc4180, 'a,b\r\n'],
  [
    [['=1+2', "'@a", "it's", '-', '\tx']],
    { ...dialects.excel, delimiter: ',' },
    "\ufeff'=1+2,''@a,it's,'-,'\tx\r\n",
  ],
])('%j with %j', (records, options, text) => {
  expect(stringify(rows, records, options)).toBe(text);
  expect(parse(rows, text, options)).toEqual(records);
});

test('records, a header alone, and no header', () => {
  expect(stringify(Order, orders)).toBe(ordersText);
  expect(stringify(Order, [])).toBe('id,item,price,shipped\n');
  expect(stringify(Order, [orders[0]], { header: false, columns: { item: false } })).toBe(
    '1,7.25,2024-03-15\n',
  );
  expect(stringify(handlers.object(['a', 'b']), [])).toBe('a,b\n');
});

test('null and the empty string are kept apart', () => {
  const type = defineRecord({
    a: { converter: converters.string, nullable: true },
    b: { converter: converters.string, nullable: true },
  });
  expect(stringify(type, [{ a: null, b: '' }])).toBe('a,b\n,""\n');
  expect(stringify(type, [{ a: null, b: 'NA' }], { nullValues: ['NA'] })).toBe('a,b\nNA,"NA"\n');
  expect(stringify(type, [{ a: null, b: '' }], { ...dialects.linearTsv, nullValues: ['\\N'] })).toBe(
    'a\tb\n\\N\t\n',
  );
});

test('escapeFormulas leaves numbers alone, and locale sets their sign', () => {
  const record = { ...orders[0], item: '-x', price: -2.5 };
  expect(stringify(Order, [record], { escapeFormulas: true, header: false, locale: 'de-DE' })).toBe(
    `1,'-x,"-2,5",15.03.2024\n`,
  );
});

test.each<[object, object, string | RegExp]>([
  [{ id: 6.7 }, {}, /^record 2, column 1 "id": .*6\.7/],
  [{ price: '3' }, {}, /^record 2, column 3 "price": /],
  [{ item: null }, {}, 'record 2, column 2 "item": the value is null, but one is required'],
  [{ shipped: new Date(NaN) }, {}, /^record 2, column 4 "shipped": /],
  [
    { item: 'a\ud800' },
    {},
    'record 2, column 2 "item": "a\\ud800" holds half of a surrogate pair, which no encoding can store',
  ],
  [
    { item: 'a,b' },
    { quoting: 'never' },
    'record 2, column 2 "item": "a,b" cannot be written without quotes: it holds a delimiter, a quote or a line end',
  ],
  [
    { price: -1 },
    { nullValues: ['-1'] },
    'record 2, column 3 "price": "-1" is one of the nullValues, and would be read back as no value',
  ],
])('%j with %j is refused', (change, options, message) => {
  expect(errorOf(() => stringify(Order, [orders[0], { ...orders[0], ...change }], options)).message).toMatch(
    message,
  );
});

test('a key that the header lacks is refused, not dropped', () => {
  expect(stringify(handlers.object(), [{ a: '1', b: '2' }, { b: '3' }])).toBe('a,b\n1,2\n,3\n');
  expect(() => stringify(handlers.object(), [{ a: '1' }, { b: '2' }])).toThrow('record 2: "b" has no column');
});

describe('sinks', () => {
  test('a web stream and a Node stream, from sync and async records', async () => {
    const web = new TransformStream();
    const [text, count] = await Promise.all([
      new Response(web.readable).text(),
      writeRecords(Order, web.writable, later(orders)),
    ]);
    expect([text, count]).toEqual([ordersText, 2]);
    const node = memorySink();
    await writeRecords(Order, node, orders);
    expect([node.text(), node.writableFinished]).toEqual([ordersText, true]);
  });

  test('a slow sink holds the records back', async () => {
    let produced = 0;
    let received = 0;
    let lead = 0;
    function* records() {
      for (; produced < 300; produced++) yield ['x'.repeat(9998), ''];
    }
    const write = (chunk, _, done) => {
      lead = Math.max(lead, produced * 10_000 - received);
      received += chunk.length;
      setImmediate(done);
    };
    await writeRecords(rows, memorySink({ write }), records());
    expect([received, lead < 250_000]).toEqual([3_000_000, true]);
  });

  test("a sink's error reaches the caller", async () => {
    await expect(
      writeRecords(Order, memorySink({ write: (_c, _e, done) => done(new Error('disk full')) }), orders),
    ).rejects.toThrow('disk full');
    await expect(
      writeRecords(Order, memorySink({ final: (done) => done(new Error('late')) }), orders),
    ).rejects.toThrow('late');
    await expect(writeRecords(Order, memorySink().destroy(), orders)).rejects.toThrow();
    await expect(
      writeRecords(Order, new WritableStream({ write: () => Promise.reject(new Error('gone')) }), orders),
    ).rejects.toThrow('gone');
    await expect(writeRecords(Order, 'out.csv' as any, orders)).rejects.toMatchObject({
      code: 'INVALID_SINK',
    });
  });

  test('a refused record leaves no part of itself, and the writer goes on', async () => {
    const sink = memorySink();
    const writer = createWriter(Order, sink);
    await writer.write(orders[0]);
    await expect(writer.write({ ...orders[0], price: null as any })).rejects.toThrow('record 2');
    writer.writeSync(orders[1]);
    expect([writer.recordsWritten, writer.bytesWritten]).toEqual([2, ordersText.length]);
    await Promise.all([writer.close(), writer.close()]);
    expect(sink.text()).toBe(ordersText);
    await expect(writer.write(orders[0])).rejects.toThrow('the writer is closed');
  });

  test('a signal stops it while the sink or the records keep it waiting', async () => {
    async function* stalled() {
      await new Promise(() => {});
      yield orders[0];
    }
    for (const [sink, records] of [
      [memorySink({ write: () => {} }), orders],
      [memorySink(), stalled()],
    ] as any) {
      const controller = new AbortController();
      setImmediate(() => controller.abort(new Error('enough')));
      await expect(writeRecords(Order, sink, records, { signal: controller.signal })).rejects.toThrow(
        'enough',
      );
      expect(sink.destroyed).toBe(true);
    }
  });

  test('progress ends at the whole', async () => {
    const onProgress = jest.fn();
    const sink = memorySink();
    await writeRecords(Order, sink, new Array(9000).fill(orders[0]), { onProgress, leaveOpen: true });
    expect(onProgress.mock.calls.length).toBeGreaterThan(2);
    expect(onProgress).toHaveBeenLastCalledWith({
      bytes: sink.bytes().length,
      totalBytes: undefined,
      records: 9000,
    });
    expect(sink.writableEnded).toBe(false);
  });
});

describe('appending', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tabulon-'));
  const path = join(folder, 'orders.csv');
  afterAll(() => rmSync(folder, { recursive: true }));
  const append = async (existing, options = {}) => {
    writeFileSync(path, existing);
    await writeRecords(Order, file(path, { append: true }), [orders[1]], options);
    return readFileSync(path);
  };
  const first = 'id,item,price,shipped\n1,nails,7.25,2024-03-15';

  test('adds no second header or mark, and mends the line end', async () => {
    expect(String(await append(`\ufeff${first}`, { bom: true }))).toBe(`\ufeff${ordersText}`);
    expect(String(await append(`${first}\n`))).toBe(ordersText);
  });

  test('starts an empty file with the header', async () =>
    expect(parse(Order, await append(''))).toEqual([orders[1]]));

  test("keeps the file's encoding and line end", async () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(await append(utf16(first))).toEqual(utf16(ordersText));
  });

  test('refuses another header, and leaves the file as it was', async () => {
    await expect(append('item,id,price,shipped')).rejects.toMatchObject({ code: 'HEADER_MISMATCH' });
    expect(readFileSync(path, 'utf8')).toBe('item,id,price,shipped');
  });
});

test.each([
  { nullValues: ['#N/A'], comment: '#' },
  { nullValues: ['N/A'], delimiter: '/' },
  { nullValues: ['"'] },
])('a null value that would need quotes is refused: %j', (options) => {
  const Pair = defineRecord({ a: { converter: converters.int32, nullable: true }, b: converters.int32 });
  const error = errorOf(() => stringify(Pair, [{ a: null, b: 1 }], options));
  expect(error).toMatchObject({ code: 'UNWRITABLE_VALUE', record: 1, column: 1 });
});

test('a null value may begin like an annotation after the first column', () => {
  const options = { nullValues: ['#N/A'], comment: '#' };
  expect(parse(Order, stringify(Order, orders, options), options)).toEqual(orders);
});

test('a stream that was already destroyed is an error, even with nothing to write', async () => {
  const sink = memorySink().destroy();
  await new Promise((resolve) => sink.on('close', resolve));
  await expect(writeRecords(rows, sink, [])).rejects.toMatchObject({ code: 'INVALID_SINK' });
});

test.each([true, false])(
  'bytesWritten is right after each record, with finalLineEnd %s',
  async (finalLineEnd) => {
    const writer = createWriter(rows, memorySink(), { finalLineEnd });
    for (let count = 1; count <= 6; count++) {
      await writer.write(['é', 'b']);
      if (count === 3) await writer.flush();
      expect(writer.bytesWritten).toBe(count * 5 - (finalLineEnd ? 0 : 1));
    }
    await writer.close();
  },
);

test('nothing is appended to a file in a legacy encoding', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tabulon-'));
  const path = join(folder, 'old.csv');
  try {
    writeFileSync(path, 'café,1\n', 'latin1');
    const appended = writeRecords(rows, file(path, { append: true }), [['thé', '2']]);
    await expect(appended).rejects.toMatchObject({ code: 'INVALID_ENCODING' });
    expect(readFileSync(path, 'latin1')).toBe('café,1\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
