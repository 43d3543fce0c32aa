import {
  converters,
  defineHandler,
  handlers,
  inferDialect,
  parse,
  stringify,
  TabularPushParser,
  TabularReader,
  TabularRegistry,
  TabularWriter,
  tryParse,
} from 'tabulon';
import { bytesOf, chunksOf, errorOf, later, memorySink } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

const { float64, int32 } = converters;
const textOf = (bytes) => new TextDecoder().decode(bytes);

describe('TabularReader', () => {
  test('moves over records and fields, and counts them', () => {
    using reader = new TabularReader('#note\r\n"é""b",12,x,\r\n\r\n7', { comment: '#' });
    expect(reader.position).toBe('start');
    expect([reader.nextRecord(), reader.position, reader.fieldKind]).toEqual([
      true,
      'recordStart',
      'annotation',
    ]);
    expect(reader.read(converters.string)).toBe('note');

    reader.nextRecord();
    reader.readField();
    expect([
      reader.position,
      reader.text,
      textOf(reader.bytes),
      textOf(reader.rawBytes),
      reader.isQuoted,
    ]).toEqual(['field', 'é"b', 'é"b', '"é""b"', true]);
    expect(reader.tryGet(int32)).toMatchObject({ ok: false, error: { line: 2, column: 1 } });
    expect([reader.read(int32), reader.tryGet(float64)]).toEqual([12, { ok: true, value: 12 }]);
    expect([reader.skipField(), reader.readField(), reader.getOrNull(int32)]).toEqual([true, true, null]);
    expect([reader.readField(), reader.position, reader.fieldsRead, reader.bytesRead]).toEqual([
      false,
      'recordEnd',
      5,
      21,
    ]);

    expect([reader.nextRecord(), reader.line, reader.nextRecord(), reader.nextRecord()]).toEqual([
      true,
      4,
      false,
      false,
    ]);
    expect([reader.position, reader.recordsRead, reader.fieldsRead, reader.bytesRead]).toEqual([
      'end',
      3,
      6,
      25,
    ]);
  });

  test('takes one await for each record of an asynchronous source', async () => {
    await using reader = new TabularReader(later(chunksOf('1;2\n3;4\n5;6\n', [1])), { skip: 1, take: 1 });
    const seen: number[] = [];
    while (await reader.nextRecordAsync()) while (reader.readField()) seen.push(reader.get(int32));
    expect(seen).toEqual([3, 4]);
  });

  test('refuses use out of turn', () => {
    const reader = new TabularReader('a,b\n');
    expect(errorOf(() => reader.readField()).message).toMatch('call nextRecord()');
    reader.nextRecord();
    expect(errorOf(() => reader.text).message).toMatch('call readField()');
    reader.closeSync();
    reader.closeSync();
    expect([errorOf(() => reader.nextRecord()).message, errorOf(() => reader.text).message]).toEqual([
      'the reader is closed',
      'the reader is closed',
    ]);
  });

  test('a bad record throws, or goes to onError', () => {
    expect(errorOf(() => new TabularReader('"a"b,c\n').nextRecord()).code).toBe('INVALID_QUOTE');
    const onError = jest.fn();
    const reader = new TabularReader('"a"b,c\nd,e\n', { onError });
    expect([reader.nextRecord(), reader.line, onError.mock.calls.length]).toEqual([true, 2, 1]);
  });
});

describe('TabularWriter', () => {
  test('writes fields, annotations, headers and records, and counts them', async () => {
    const sink = memorySink();
    {
      await using writer = new TabularWriter(sink, { comment: '#' });
      writer.writeAnnotation('one\ntwo');
      writer.writeHeader(Order);
      writer.writeRecord(Order, orders[0]);
      writer.writeRecord(['é', 'b,c']);
      writer.writeField(2.5, float64);
      writer.writeEmpty();
      writer.writeRaw('"as is"');
      expect([writer.recordsWritten, writer.fieldsWritten, writer.bytesWritten]).toEqual([5, 15, 77]);
    }
    expect(sink.text()).toBe(
      '#one\n#two\nid,item,price,shipped\n1,nails,7.25,2024-03-15\né,"b,c"\n2.5,,"as is"\n',
    );
  });

  test("copies all or some of a reader's fields", async () => {
    const sink = memorySink();
    const reader = new TabularReader('#c\na;"";"b;c"\nd;e;f\n', { comment: '#', delimiter: ';' });
    const writer = new TabularWriter(sink, { comment: '//', delimiter: ',', finalLineEnd: false });
    while (reader.nextRecord()) {
      writer.copyFields(reader, reader.line === 3 ? [3, 1] : undefined);
      if (reader.fieldKind === 'value') writer.finishRecord();
      await writer.flush();
    }
    await writer.close();
    expect(sink.text()).toBe('//c\na,"",b;c\nf,d');
  });

  test('checks the field count on request', async () => {
    const sink = memorySink();
    const writer = new TabularWriter(sink, { checkFieldCount: true });
    writer.writeRecord(['a', 'b']);
    expect(() => writer.writeRecord(['c'])).toThrow('the record has 1 field, but the first had 2');
    await writer.close();
    expect(sink.text()).toBe('a,b\n');
  });

  test.each([true, false])('with autoFlush %s', async (autoFlush) => {
    const sink = memorySink();
    const writer = new TabularWriter(sink, { autoFlush });
    writer.writeRecord(['x'.repeat(70_000), 'y']);
    await new Promise(setImmediate);
    expect([sink.bytes().length, writer.needsFlush]).toEqual(autoFlush ? [70_003, false] : [0, true]);
  });

  test('aborting drops what is buffered', async () => {
    const sink = memorySink();
    const writer = new TabularWriter(sink);
    writer.writeRecord(['a', 'b']);
    expect(errorOf(() => writer.flushSync()).code).toBe('ASYNC_REQUIRED');
    await writer.abort();
    await writer.close();
    expect([sink.text(), sink.destroyed, errorOf(() => writer.writeEmpty()).code]).toEqual([
      '',
      true,
      'INVALID_STATE',
    ]);
  });
});

test('a push parser visits fields, record ends, annotations and nonstandard quotes', () => {
  const events: string[] = [];
  const parser = new TabularPushParser(
    {
      field: (bytes, start, end) => events.push(textOf(bytes.subarray(start, end))),
      endRecord: (line) => events.push(`end ${line}`),
      annotation: (bytes, start, end) => events.push(`# ${textOf(bytes.subarray(start, end))}`),
      nonstandardQuote: (line, column) => events.push(`quote ${line}:${column}`),
    },
    { comment: '#' },
  );
  for (const chunk of chunksOf(bytesOf('#hi\n"a""",é\nb,3"'), [2])) parser.push(chunk);
  expect(events).toEqual(['# hi', 'a"', 'é', 'end 2']);
  parser.end();
  expect(events.slice(4)).toEqual(['b', 'quote 3:2', '3"', 'end 3']);
  expect(errorOf(() => parser.push('x')).code).toBe('INVALID_STATE');
});

describe('a custom handler', () => {
  class Point {
    constructor(
      readonly lat: number,
      readonly lon: number,
    ) {
      if (lat > 90) throw new RangeError('no such latitude');
    }
  }
  const handler = defineHandler<Point>({
    name: 'Point',
    header: ['lat', 'lon'],
    read: (reader) => new Point(reader.read(float64), reader.read(float64)),
    write: (writer, { lat, lon }) => [lat, lon].forEach((value) => writer.writeField(value, float64)),
  });

  test('is passed or registered', () => {
    TabularRegistry.register(Point, handler);
    expect(stringify(Point, parse(handler, 'lat;lon\n1.5;2\n'))).toBe('lat,lon\n1.5,2\n');
  });

  test('has its errors placed', () => {
    expect(tryParse(handler, 'lat,lon\n1,x\n91,0\n1,2\n').errors.map(({ message }) => message)).toEqual([
      'line 2, column 2 "lon": "x" is not a number',
      'line 3: Point refused the row: no such latitude',
    ]);
    expect(errorOf(() => parse(handler, '1', { header: false })).code).toBe('SHORT_ROW');
  });

  test('that cannot read says so', () =>
    expect(errorOf(() => parse(defineHandler({}), ordersText)).code).toBe('NO_HANDLER'));
});

test.each([
  [false, 'whole\n'],
  [true, 'whole\nhalf,2\n'],
])('closing drops a record whose last value was refused (replaced: %s)', async (isReplaced, text) => {
  const sink = memorySink();
  const writer = new TabularWriter(sink);
  writer.writeRecord(['whole']);
  writer.writeField('half');
  expect(errorOf(() => writer.writeField(1.5, int32)).code).toBe('UNWRITABLE_VALUE');
  if (isReplaced) writer.writeField(2, int32);
  await writer.close();
  expect(sink.text()).toBe(text);
});

test('an argument of the wrong type is a TabularError', () => {
  const wrong: any = 5;
  const reader = new TabularReader('1,2');
  const writer = new TabularWriter(memorySink(), { comment: '#' });
  reader.nextRecord();
  const calls = [
    () => reader.read(wrong),
    () => reader.tryGet(wrong),
    () => writer.writeField(1, wrong),
    () => new TabularPushParser(wrong),
    () => defineHandler(wrong),
    () => handlers.array(wrong),
    () => handlers.object([wrong]),
    () => inferDialect('a;b', { delimiter: [';'] } as any),
  ];
  for (const call of calls) expect(errorOf(call).code).toBe('INVALID_OPTION');
  const writes = [
    () => writer.writeRaw(wrong),
    () => writer.writeAnnotation(wrong),
    () => writer.writeHeader([wrong]),
  ];
  for (const write of writes) expect(errorOf(write).code).toBe('UNWRITABLE_VALUE');
});

test('a reader that ends by take reports its last progress', () => {
  const onProgress = jest.fn();
  const reader = new TabularReader('1\n2\n', { take: 1, onProgress });
  while (reader.nextRecord());
  expect(onProgress).toHaveBeenLastCalledWith(expect.objectContaining({ records: 1 }));
});
