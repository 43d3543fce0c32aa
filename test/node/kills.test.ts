import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { converters, createWriter, defineRecord, parse, readRecords, writeRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { onLinux, useScratch } from './scratch.js';

const path = useScratch();
const Item = defineRecord({ id: converters.int32 });
const library = join(fs.mkdtempSync(join(tmpdir(), 'tabulon-')), 'library.cjs');
const children: ChildProcess[] = [];

beforeAll(() => {
  const contents = `export * from './index.ts'; export * from './node/index.ts';`;
  const resolveDir = join(__dirname, '../../packages/core/src');
  buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile: library });
});
afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));
afterAll(() => fs.rmSync(join(library, '..'), { recursive: true }));

const program = (name: string, body: string): string => `
  const fs = require('node:fs');
  const { converters, createWriter, defineRecord, file, writeRecords } = require(${JSON.stringify(library)});
  const Item = defineRecord({ id: converters.int32 });
  const path = ${JSON.stringify(path(name))};
  const end = file(path, { append: true });
  const begin = (sink, id) => {
    const writer = createWriter(Item, sink);
    writer.writeSync({ id });
    writer.flushSync();
    return writer;
  };
  const stay = () => (console.log('ready'), setInterval(() => {}, 1000));
  (async () => { ${body} })();`;

const run = (name: string, body: string) => spawnSync(process.execPath, ['-e', program(name, body)]);

function launch(name: string, body: string): ChildProcess {
  const child = spawn(process.execPath, ['-e', program(name, body)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  children.push(child);
  return child;
}

/** Starts a program, and waits until it has called `stay`. */
async function start(name: string, body: string): Promise<ChildProcess> {
  const child = launch(name, body);
  await once(child.stdout!, 'data');
  return child;
}

async function kill(child: ChildProcess, signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
}

const end = (name: string) => file(path(name), { append: true });
const append = (name: string, id: number) => writeRecords(Item, end(name), [{ id }]);
const ids = (name: string): number[] => parse(Item, file(path(name))).map(({ id }) => id);
const listing = (): string[] => fs.readdirSync(path()).sort();
const unpack = (name: string): string => execFileSync('gzip', ['-dcf', path(name)], { encoding: 'utf8' });

/** Has the process killed when `count` bytes of its next write to the file are out, as the system may do. */
const dieWithinWrite = (count: number): string => `
  const { writeSync } = fs;
  fs.writeSync = (fd, bytes, ...rest) => {
    if (fs.fstatSync(fd).ino !== fs.statSync(path).ino) return writeSync(fd, bytes, ...rest);
    writeSync(fd, bytes.subarray(0, ${count}));
    process.kill(process.pid, 'SIGKILL');
  };`;

describe.each(['a.csv', 'a.csv.gz'])('%s', (name) => {
  onLinux('processes that append at once lose nothing, also beside aborts', async () => {
    const writers = [1, 2, 3].map((writer) =>
      launch(
        name,
        `for (let turn = 0; turn < 15; ) {
          const id = ${writer} * 100 + turn;
          await writeRecords(Item, end, [{ id: -1 }, { id: 0.5 }]).catch(() => {});
          await writeRecords(Item, end, [{ id }, { id }]).then(
            () => turn++,
            (error) => { if (!/another append/.test(error.message)) throw error; },
          );
        }`,
      ),
    );
    const exits = await Promise.all(writers.map((writer) => once(writer, 'exit')));
    expect(exits.map(([status]) => status)).toEqual([0, 0, 0]);
    const expected = [100, 200, 300].flatMap((base) =>
      Array.from({ length: 30 }, (_, at) => base + (at >> 1)),
    );
    expect(unpack(name).split('\n').sort()).toEqual(['', ...expected.map(String), 'id']);
    expect(listing()).toEqual([name]);
  });

  onLinux('a live appender holds the file, and a killed one does not', async () => {
    await append(name, 1);
    const child = await start(name, 'begin(end, 2); stay();');
    expect(() => createWriter(Item, end(name))).toThrow('another append');
    await kill(child);
    expect([ids(name), unpack(name)]).toEqual([[1, 2], 'id\n1\n2\n']);
    createWriter(Item, end(name)).closeSync();
    await append(name, 3);
    expect([unpack(name), listing()]).toEqual(['id\n1\n2\n3\n', [name]]);
  });

  onLinux.each([1, 6, -1])('a write that a kill cuts at %i is never read, and is removed', async (count) => {
    await append(name, 1);
    const body = `const writer = begin(end, 2); ${dieWithinWrite(count)} writer.writeSync({ id: 123456789 }); writer.flushSync();`;
    expect(run(name, body).signal).toBe('SIGKILL');
    expect(ids(name)).toEqual([1, 2]);
    expect(await readRecords(Item, file(path(name))).toArray()).toEqual([{ id: 1 }, { id: 2 }]);
    await append(name, 3);
    expect([unpack(name), listing()]).toEqual(['id\n1\n2\n3\n', [name]]);
  });

  onLinux('a write to another file mends one that was torn and then moved', async () => {
    await append(name, 1);
    run(name, `${dieWithinWrite(3)} begin(end, 123456789);`);
    fs.renameSync(path(name), path(`old-${name}`));
    await writeRecords(Item, file(path('b')), []);
    expect([unpack(`old-${name}`), listing()]).toEqual(['id\n1\n', ['b', `old-${name}`]]);
  });
});

onLinux("a dead appender's note cuts nothing off a file that was rewritten since", async () => {
  await append('a', 1);
  run('a', `${dieWithinWrite(3)} begin(end, 123456789);`);
  fs.writeFileSync(path('a'), 'id\n1\n77\n');
  await append('a', 3);
  expect(ids('a')).toEqual([1, 77, 3]);
});

onLinux('an appender that is dead but not yet reaped blocks nobody', async () => {
  const child = await start('a', 'begin(end, 1); stay();');
  child.kill('SIGKILL');
  // Node reaps a child only when its event loop turns.
  while (!fs.readFileSync(`/proc/${child.pid}/stat`, 'latin1').includes(') Z '));
  createWriter(Item, end('a')).closeSync();
  expect(listing()).toEqual(['a']);
});

onLinux('a worker holds the file until it is terminated', async () => {
  const worker = new Worker(program('a', 'begin(end, 1); stay();'), { eval: true, stdout: true });
  await once(worker.stdout, 'data');
  expect(() => createWriter(Item, end('a'))).toThrow('another append');
  await worker.terminate();
  await append('a', 2);
  expect([ids('a'), listing()]).toEqual([[1, 2], ['a']]);
});

describe("a killed appender's lock, as if it were", () => {
  async function retag(change: (tag: string) => string): Promise<void> {
    await kill(await start('a', 'begin(end, 1); stay();'));
    const lock = path(listing()[0]);
    const [tag] = fs.readdirSync(lock);
    fs.renameSync(join(lock, tag), join(lock, change(tag)));
  }

  onLinux('of an id that a live process has now, blocks nobody', async () => {
    await retag((tag) => tag.replace(/-\d+-/, `-${process.pid}-`));
    createWriter(Item, end('a')).closeSync();
    expect(listing()).toEqual(['a']);
  });

  onLinux('from another machine, holds until its heartbeat is missed', async () => {
    await retag((tag) => tag.replace(/^\w+/, '00000000'));
    const now = Date.now();
    const clock = jest.spyOn(Date, 'now').mockReturnValue(now);
    try {
      expect(() => createWriter(Item, end('a'))).toThrow('another append');
      clock.mockReturnValue(now + 16_000);
      createWriter(Item, end('a')).closeSync();
    } finally {
      clock.mockRestore();
    }
    expect(listing()).toEqual(['a']);
  });
});

onLinux.each(['process.exit(0)', ''])(
  'an append that is open at the end keeps what it flushed: %j',
  (ending) => {
    expect(run('a.gz', `begin(end, 1); ${ending}`).status).toBe(0);
    expect([unpack('a.gz'), listing()]).toEqual(['id\n1\n', ['a.gz']]);
  },
);

onLinux.each(['closeSync', 'flushSync'])("a listener for 'exit' can still call %s on an append", (method) => {
  const body = `const writer = begin(end, 1); writer.writeSync({ id: 2 }); process.on('exit', () => writer.${method}());`;
  expect(run('a.gz', body).status).toBe(0);
  expect([unpack('a.gz'), listing()]).toEqual(['id\n1\n2\n', ['a.gz']]);
});

onLinux('a file in a folder that cannot be written takes appends, one at a time', () => {
  fs.writeFileSync(path('a'), 'id\n');
  fs.chmodSync(path('a'), 0o666);
  fs.chmodSync(path(), 0o555);
  const { stdout } = run(
    'a',
    `if (process.getuid() === 0) process.setuid(65534);
    const first = begin(end, 1);
    try { begin(end, 2); } catch (error) { console.log(error.code); }
    first.closeSync();`,
  );
  fs.chmodSync(path(), 0o700);
  expect([String(stdout), ids('a')]).toEqual(['INVALID_STATE\n', [1]]);
});

describe('a temporary file', () => {
  onLinux.each<[NodeJS.Signals, string, boolean]>([
    ['SIGINT', 'a', false],
    ['SIGTERM', 'a', true],
    ['SIGKILL', 'b', false],
  ])('that %s leaves is cleared by a write to %s (append: %s)', async (signal, next, append) => {
    fs.writeFileSync(path('a'), 'id\n1\n');
    await kill(await start('a', 'begin(file(path), 2); stay();'), signal);
    expect([ids('a'), listing()]).toEqual([[1], [expect.stringMatching(/^\.a\..*\.tmp$/), 'a']]);
    await writeRecords(Item, file(path(next), { append }), []);
    expect(listing()).toEqual([...new Set(['a', next])]);
  });

  onLinux("stays while its writer lives, and so do other programs' files", async () => {
    fs.writeFileSync(path('.a.0123456789ab.tmp'), '');
    await start('a', 'begin(file(path), 1); stay();');
    const own = createWriter(Item, file(path('a')));
    const before = listing();
    await writeRecords(Item, file(path('a')), []);
    expect([before.length, listing()]).toEqual([3, [...before, 'a']]);
    await own.close();
  });

  onLinux('is cleared from a large folder within a few writes', async () => {
    for (let name = 0; name < 1000; name++) fs.writeFileSync(path(String(name)), '');
    const child = await start('a', 'begin(file(path), 1); stay();');
    await append('b', 1);
    await kill(child);
    await append('b', 2);
    await append('b', 3);
    expect(listing().filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});
