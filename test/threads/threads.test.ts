// Real workers, on files that are large enough to start them.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { converters, createWriter, defineRecord, handlers } from 'tabulon';
import { parseColumns } from 'tabulon/columns';
import { file } from 'tabulon/node';
import { rejectsTo } from 'tabulon/rejects';
import { withSchema } from 'tabulon/schema';
import { loadColumns } from 'tabulon/threads';
import { startWorker } from '../../packages/core/src/addons/threads/helper';
import { Joiner } from '../../packages/core/src/addons/threads/joiner';
import { loadWith } from '../../packages/core/src/addons/threads/load-columns';
import { expectAsOneThread } from './outcomes';

const repository = join(__dirname, '../..');
const folder = mkdtempSync(join(tmpdir(), 'tabulon-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const ROWS = 40_000;
const NOTE = `"${'Zoë wrote this, at some length. '.repeat(14)}\n1,not a row,2"`;
const table = (priceOf: (id: number) => unknown, rows = ROWS) =>
  `id,note,size,price,day\n${Array.from({ length: rows }, (_, id) => `${id},${NOTE},${'SML'[id % 3]},${priceOf(id)},2024${id % 2 ? '0131' : '0229'}\n`).join('')}`;
const good = write(
  'good.csv',
  table((id) => (id % 7 ? id / 4 : '')),
);
const bad = write(
  'bad.csv',
  table((id) => (id % 3000 === 2999 ? 'x' : 1.5)),
);

const order = (members = {}) =>
  defineRecord({
    id: converters.int64,
    note: converters.string,
    size: converters.oneOf(['S', 'M', 'L']),
    price: { converter: converters.money(converters.float64), nullable: true },
    day: converters.datePattern('yyyyMMdd'),
    ...members,
  });
const Order = order();

let workers: Worker[] = [];
let joins: jest.SpyInstance;
const threads = jest.requireActual('node:worker_threads');
beforeEach(() => {
  const { Worker: Real } = threads;
  workers = [];
  jest.spyOn(threads, 'Worker').mockImplementation((program, options: any) => {
    const worker = new Real(program, options);
    // esbuild has a worker too.
    if (options.eval) workers.push(worker);
    return worker;
  });
  joins = jest.spyOn(Joiner.prototype, 'join');
});
afterEach(() => {
  jest.restoreAllMocks();
  // That of a worker which has ended.
  expect(workers.map(({ threadId }) => threadId)).toEqual(workers.map(() => -1));
});

/** Takes each worker for ready at once, so that it has pieces to read however slowly it starts. */
function load(type, source, options = {}) {
  const startHelper = (setup, events) => {
    queueMicrotask(() => events.answered(undefined));
    return startWorker(setup, { ...events, answered: (piece) => piece && events.answered(piece) });
  };
  const tuning = {
    threadBytes: 1 << 20,
    pieceBytes: 300_000,
    chunkBytes: 1 << 16,
    stretchBytes: 4096,
    startHelper,
  };
  return loadWith(tuning, type, source, { threads: 3, ...options });
}

const joinedRows = () => joins.mock.calls.reduce((sum, [, { from, to }]) => sum + to.row - from.row, 0);

function counting() {
  let count = 0;
  const id = { parse: (text) => ({ text, call: count++ }), format: String };
  return [
    order({ id, price: { converter: converters.float64, default: () => count++ } }),
    () => (count = 0),
  ] as const;
}

test.each([
  ['built-in converters', good, Order, undefined],
  ['bad rows', bad, Order, undefined],
  ['objects of strings', good, handlers.object(), undefined],
  [
    'a member for unknown columns',
    bad,
    defineRecord({ price: converters.float64, note: converters.string, rest: { extra: true } }),
    undefined,
  ],
  ['amounts as bigints', good, order({ id: converters.money(converters.int64) }), undefined],
  ['a closure for a converter, and a default', bad, ...counting()],
])('workers read most of a file with %s, and line ends in its cells', async (_name, path, type, reset) => {
  await expectAsOneThread(load, type, path, {}, reset);
  expect(workers).toHaveLength(2);
  expect(joinedRows()).toBeGreaterThan(ROWS * 0.9);
});

test('a file of 16 MiB starts a thread, and threads: 1 or a smaller file starts none', async () => {
  await loadColumns(Order, file(good), { threads: 1 });
  await loadColumns(Order, file(good), { threads: 8, take: 5000 });
  await loadColumns(
    Order,
    file(
      write(
        'small.csv',
        table(() => 1, 5000),
      ),
    ),
    { threads: 8 },
  );
  expect(workers).toHaveLength(0);
  await expectAsOneThread(loadColumns, Order, good, { skip: 0 });
  workers = [];
  await loadColumns(Order, file(good), { threads: 8 });
  expect(workers).toHaveLength(1);
});

test('the first bad row is thrown with its true position, and ends the threads', async () => {
  await expect(load(Order, file(bad))).rejects.toMatchObject({ line: 6001, record: 3000, value: 'x' });
  expect(workers).toHaveLength(2);
});

test('so does an error of a callback', async () => {
  const mine = new Error('enough');
  const onError = () => {
    throw mine;
  };
  await expect(load(Order, file(bad), { onError })).rejects.toBe(mine);
  expect(workers).toHaveLength(2);
});

test.each(['a callback', 'a timer'])(
  'an abort from %s ends the threads, and closes the file',
  async (from) => {
    const openFiles = () => (process.platform === 'linux' ? readdirSync('/proc/self/fd').length : 0);
    await load(Order, file(good));
    const before = openFiles();
    const controller = new AbortController();
    const abort = () => controller.abort('stop');
    const onProgress = ({ records }) =>
      records > 5000 && (from === 'a timer' ? setImmediate(abort) : abort());
    await expect(load(Order, file(good), { signal: controller.signal, onProgress })).rejects.toBe('stop');
    expect(openFiles()).toBe(before);
  },
);

test('a dead worker ends the others, and the calling thread reads the rest', async () => {
  let killed;
  const onProgress = ({ records }) => void (records > 5000 && (killed ??= workers[0]?.terminate()));
  await expectAsOneThread(load, Order, good, { onProgress });
  expect(joinedRows()).toBeGreaterThan(0);
  expect(joinedRows()).toBeLessThan(ROWS);
});

test('a file that is cut short meanwhile gives no columns', async () => {
  const path = write('cut.csv', readFileSync(good));
  const length = readFileSync(good).indexOf('\n30000,') + 1;
  const onProgress = ({ records }) => void (records > 5000 && truncateSync(path, length));
  await expect(load(Order, file(path), { onProgress })).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
});

test('a file that grows and is then cut short gives no columns', async () => {
  const whole = readFileSync(good);
  const path = write('grown.csv', whole);
  const changes = [
    () => appendFileSync(path, whole.subarray(whole.indexOf('\n') + 1)),
    () => truncateSync(path),
  ];
  const onProgress = ({ records }) =>
    records > (changes.length > 1 ? 5000 : ROWS + 5000) && changes.shift()?.();
  await expect(load(Order, file(path), { onProgress })).rejects.toMatchObject({ code: 'INVALID_SOURCE' });
});

test('an append that is aborted before its rows are reached leaves the others', async () => {
  const path = write('aborted.csv', readFileSync(good));
  const writer = createWriter(handlers.array(), file(path, { append: true }));
  for (let id = 0; id < ROWS; id++) writer.writeSync([String(id), 'later', 'S', '1', '20240131']);
  writer.flushSync();
  const { rowCount } = await load(Order, file(path), { onProgress: () => void writer.abort() });
  expect(rowCount).toBe(ROWS);
});

test('progress rises to the size of the file and its records', async () => {
  const reports: any[] = [];
  await load(Order, file(good), { onProgress: (progress) => reports.push(progress) });
  const { size } = file(good);
  expect(reports.at(-1)).toEqual({ bytes: size, totalBytes: size, records: ROWS });
  for (const key of ['bytes', 'records']) {
    const counts = reports.map((report) => report[key]);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  }
  expect(reports.length).toBeGreaterThan(50);
});

test('a file of rejects is that of one thread', async () => {
  const [one, many] = ['one', 'many'].map((name) => join(folder, name));
  parseColumns(Order, file(bad), { rejects: rejectsTo(file(one)) });
  await load(Order, file(bad), { rejects: rejectsTo(file(many)) });
  expect(readFileSync(many, 'utf8')).toBe(readFileSync(one, 'utf8'));
  expect(readFileSync(many, 'utf8')).toContain('\n78001,');
});

describe('the calling thread reads alone', () => {
  const text = table((id) => id, 7000);
  const path = write('alone.csv', text);
  const schema = (validate) => withSchema(Order, { '~standard': { version: 1, vendor: 'test', validate } });

  test.each([
    ['a schema', schema((value) => ({ value: { double: value.price * 2 } })), path, {}],
    ['transformCell', Order, path, { transformCell: (cell) => cell.replace('Z', 'z') }],
    ['skipRow', Order, path, { skipRow: (cells) => cells[2] === 'S' }],
    ['gzip', Order, write('alone.csv.gz', gzipSync(text)), {}],
    ['UTF-16', Order, write('wide.csv', Buffer.from(`\ufeff${text}`, 'utf16le')), {}],
    [
      'a fallback encoding',
      Order,
      write('old.csv', Buffer.from(text, 'latin1')),
      { fallbackEncoding: 'latin1' },
    ],
  ])('under %s', async (_name, type, source, options) => {
    expect((await expectAsOneThread(load, type, source, options)).rowCount).toBeGreaterThan(4000);
    expect(workers).toHaveLength(0);
  });

  test('what parseColumns cannot wait for', async () => {
    const packed = file(write('packed.csv', gzipSync(text, { level: 0 })));
    const readings = [
      load(Order, new Blob([text])),
      load(Order, packed, { decompress: true }),
      load(
        schema(async (value) => ({ value })),
        file(path),
      ),
    ];
    expect((await Promise.all(readings)).map(({ rowCount }) => rowCount)).toEqual([7000, 7000, 7000]);
    expect(workers).toHaveLength(0);
  });
});

test('bad options and a missing file are refused', async () => {
  for (const threads of [0, 1.5, '2', null])
    await expect(loadColumns(Order, file(good), { threads } as any)).rejects.toThrow(
      'option threads must be a whole number from 1',
    );
  await expect(loadColumns(Order, file(good), { reuse: true })).rejects.toMatchObject({
    code: 'INVALID_OPTION',
  });
  await expect(loadColumns(Order, file(join(folder, 'none')))).rejects.toMatchObject({ code: 'ENOENT' });
});

describe('the built package', () => {
  // It holds the reading back until a worker has answered, however slowly that starts.
  const program = `
    import { converters, createWriter, defineRecord } from 'tabulon';
    import { file } from 'tabulon/node';
    import { loadColumns } from 'tabulon/threads';
    let [pieces, ready] = [0, undefined];
    process.on('worker', (worker) => {
      ready = new Promise((resolve) => worker.once('message', resolve).once('exit', resolve));
      worker.on('message', (piece) => (pieces += piece?.stretches.length ? 1 : 0));
    });
    const rejects = { add() {}, flush: () => ready, close() {} };
    loadColumns(defineRecord({ id: converters.int32 }), file(${JSON.stringify(good)}), { threads: 2, rejects }).then(
      ({ columns }) => console.log(columns.id.get(${ROWS - 1}), pieces > 0),
    );`;
  const run = (words: string[], input?: string) => {
    const { stdout, stderr } = spawnSync(process.execPath, words, {
      cwd: repository,
      // Without the repository's `paths`, which lead to the source.
      env: { ...process.env, TSX_TSCONFIG_PATH: write('tsconfig.json', '{}') },
      input,
      encoding: 'utf8',
    });
    return stdout || stderr;
  };
  const bundled = (format: 'cjs' | 'esm') => {
    const outfile = join(folder, format === 'cjs' ? 'server.cjs' : 'server.mjs');
    const stdin = { contents: program, resolveDir: repository };
    buildSync({ stdin, outfile, format, bundle: true, minify: true, platform: 'node', tsconfigRaw: '{}' });
    return outfile;
  };

  test.each(['cjs', 'esm'] as const)(
    'has its workers in a minified %s bundle, far from node_modules',
    (format) => {
      expect(run([bundled(format)])).toBe(`${ROWS - 1} true\n`);
    },
  );

  test('has them under tsx, and whatever flags the process has', () => {
    const flags = ['--import', 'tsx', '--input-type=module', '--max-old-space-size=500'];
    expect(run(flags, program)).toBe(`${ROWS - 1} true\n`);
  });

  test('reads on one thread where workers are not allowed', () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    expect(run([flag, '--allow-fs-read=*', bundled('cjs')])).toBe(`${ROWS - 1} false\n`);
  });
});
