import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  converters,
  defineRecord,
  handlers,
  parse,
  parseStream,
  readRecords,
  stringifyStream,
} from 'tabulon';
import { bytesOf, chunksOf, errorOf, later, memorySink } from '../support/io';
import { Order, orders, ordersText } from '../support/orders';

const bytes = bytesOf(ordersText);
const manyOrders = (count, item = 'x') =>
  `id,item,price,shipped\n${Array.from({ length: count }, (_, id) => `${id},${item}${id},${id}.5,\n`).join('')}`;

async function collect(iterable) {
  const items: any[] = [];
  for await (const item of iterable) items.push(item);
  return items;
}

test.each<[string, () => any]>([
  ['a string', () => ordersText],
  ['bytes', () => bytes],
  ['an ArrayBuffer', () => bytes.slice().buffer],
  ['text and bytes in turn', () => [ordersText.slice(0, 9), bytes.subarray(9)]],
  ['an async iterable', () => later(chunksOf(bytes, [7]))],
  ['a web stream', () => new Response(ordersText).body],
  ['a Blob', () => new Blob([ordersText])],
  ['a Node stream', () => Readable.from(chunksOf(bytes, [7]))],
])('%s is a source', async (_, source) => {
  expect(await collect(readRecords(Order, source()))).toEqual(orders);
  expect(await readRecords(Order, source()).toArray()).toEqual(orders);
});

test('what is no source, or not synchronous, is refused', () => {
  expect(errorOf(() => readRecords(Order, 5 as any)).code).toBe('INVALID_SOURCE');
  expect(errorOf(() => parse(Order, [['a']] as any)).code).toBe('INVALID_SOURCE');
  expect(errorOf(() => [...readRecords(Order, later([]))]).code).toBe('ASYNC_REQUIRED');
});

test('input is never changed, and a source may reuse its buffer', () => {
  const escaped = bytesOf('"a""b",c\n');
  parse(handlers.array(), escaped);
  expect(escaped).toEqual(bytesOf('"a""b",c\n'));
  function* reusing() {
    const buffer = new Uint8Array(1);
    for (buffer[0] of bytes) yield buffer;
  }
  expect(parse(Order, reusing())).toEqual(orders);
});

test('no more is pulled than the records asked for take', async () => {
  let pulled = 0;
  async function* source() {
    for (yield 'id,item,price,shipped\n'; ; pulled++) yield '1,a,2,\n';
  }
  expect(await readRecords(Order, source(), { take: 3 }).toArray()).toHaveLength(3);
  expect(pulled).toBe(2);
});

describe('the source is released', () => {
  const ways = {
    'at the end': (source) => collect(readRecords(Order, source, { take: 1 })),
    'on an error': (source) =>
      expect(collect(readRecords(defineRecord({ item: converters.int32 }), source))).rejects.toThrow(
        'line 2',
      ),
    'on break': async (source) => {
      for await (const order of readRecords(Order, source)) if (order) break;
    },
    'on break from batches': async (source) => {
      for await (const batch of readRecords(Order, source).batches()) if (batch) break;
    },
    'on abort, while it waits': async (source) => {
      const controller = new AbortController();
      const reading = collect(readRecords(Order, source, { signal: controller.signal }));
      setImmediate(() => controller.abort(new Error('enough')));
      await expect(reading).rejects.toThrow('enough');
    },
    'on close, unread': (source) => readRecords(Order, source).close(),
  };
  test.each(Object.keys(ways))('%s', async (way) => {
    const node = new PassThrough();
    node.write(ordersText);
    await ways[way](node);
    expect(node.destroyed).toBe(true);

    const cancel = jest.fn();
    const web = new ReadableStream({ start: (controller) => controller.enqueue(bytes), cancel });
    await ways[way](web);
    expect([cancel.mock.calls.length, web.locked]).toEqual([1, false]);
  });

  test('on break from a synchronous loop', () => {
    const source = chunksOf(bytes, [50]);
    for (const order of readRecords(Order, source)) if (order) break;
    expect(source.next().done).toBe(true);
  });

  test('but not with leaveOpen', async () => {
    const node = new PassThrough();
    node.write(ordersText);
    await readRecords(Order, node, { take: 1, leaveOpen: true }).toArray();
    expect(node.destroyed).toBe(false);
  });
});

test("a source's error comes after the records before it", async () => {
  async function* failing() {
    yield ordersText;
    throw new Error('unplugged');
  }
  const batches = readRecords(Order, failing()).batches(5)[Symbol.asyncIterator]();
  expect((await batches.next()).value).toEqual(orders);
  await expect(batches.next()).rejects.toThrow('unplugged');
});

test('a signal stops a synchronous loop at the next record', () => {
  const controller = new AbortController();
  const seen: number[] = [];
  expect(() => {
    for (const { id } of readRecords(Order, manyOrders(50), { signal: controller.signal }))
      if (seen.push(id) === 5) controller.abort(new Error('enough'));
  }).toThrow('enough');
  expect(seen).toHaveLength(5);
});

test('overlapping calls of next get the records in order', async () => {
  const iterator = readRecords(Order, later(chunksOf(manyOrders(5), [20])))[Symbol.asyncIterator]();
  const steps = await Promise.all(Array.from({ length: 6 }, () => iterator.next()));
  expect(steps.map(({ value }) => value?.id)).toEqual([0, 1, 2, 3, 4, undefined]);
});

test('batches of a size are full but for the last', async () => {
  const batches = await collect(readRecords(Order, later(chunksOf(manyOrders(25), [30]))).batches(10));
  expect(batches.map(({ length }) => length)).toEqual([10, 10, 5]);
});

test('the header can be read before any record', async () => {
  const reader = readRecords(Order, later([ordersText]));
  expect(await reader.readHeaders()).toEqual(['id', 'item', 'price', 'shipped']);
  expect(await reader.toArray()).toEqual(orders);
});

test('progress rises to the whole', () => {
  const input = bytesOf(manyOrders(20_000));
  const seen: any[] = [];
  parse(Order, input, { onProgress: (progress) => seen.push(progress) });
  expect(seen.length).toBeGreaterThan(4);
  expect(seen[1].bytes).toBeLessThan(input.length / 2);
  expect(seen.at(-1)).toEqual({ bytes: input.length, totalBytes: input.length, records: 20_000 });
});

describe('readers are independent', () => {
  test('used in turn', () => {
    const texts = [manyOrders(9000), manyOrders(9000, 'é"')];
    const expected = texts.map((text) => parse(Order, text, { scanner: 'scalar' }));
    const iterators = texts.map((text) => readRecords(Order, text)[Symbol.iterator]());
    const pairs = expected[0].map(() => iterators.map((iterator) => iterator.next().value));
    expect(
      JSON.stringify(pairs) ===
        JSON.stringify(expected[0].map((order, index) => [order, expected[1][index]])),
    ).toBe(true);
  });

  test('within a converter', () => {
    const cells = {
      parse: (text) => parse(handlers.array(), `${text}\n`, { delimiter: '+' })[0],
      format: String,
    };
    const type = defineRecord({ cells, n: converters.float64, text: converters.string });
    expect(parse(type, 'cells,n,text\na+é,1.5,x\nb+c,2.5,"é""y"\n')).toEqual([
      { cells: ['a', 'é'], n: 1.5, text: 'x' },
      { cells: ['b', 'c'], n: 2.5, text: 'é"y' },
    ]);
  });
});

describe('transform streams', () => {
  test('they pipe on the web', async () => {
    const output = new Response(ordersText)
      .body!.pipeThrough(parseStream(Order))
      .pipeThrough(stringifyStream(Order));
    expect(await new Response(output).text()).toBe(ordersText);
  });

  test("they fit Node's pipeline", async () => {
    const sink = memorySink();
    await pipeline(
      Readable.from(chunksOf(bytes, [5])),
      parseStream(Order) as any,
      stringifyStream(Order, { delimiter: ';' }) as any,
      sink,
    );
    expect(sink.text()).toBe('id;item;price;shipped\n1;nails;7.25;2024-03-15\n2;rope, 5 m;1250.5;\n');
  });

  test('the records before an error come out', async () => {
    const reader = new Response(`${ordersText}x,,,\n`).body!.pipeThrough(parseStream(Order)).getReader();
    expect([(await reader.read()).value, (await reader.read()).value]).toEqual(orders);
    await expect(reader.read()).rejects.toThrow('line 4');
  });

  test('a record of a slow source is written without waiting for more', async () => {
    const { readable, writable } = stringifyStream(handlers.array());
    await writable.getWriter().write(['a', 'b']);
    expect((await readable.getReader().read()).value).toEqual(bytesOf('a,b\n'));
  });
});
