import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { converters, defineRecord, dialects, handlers, parse, readRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { rejectsTo } from 'tabulon/rejects';
import { errorOf, memorySink } from '../support/io.js';

const Point = defineRecord({ x: converters.int32, y: converters.int32 });
const rowsOf = (text) => parse(handlers.object(), text, dialects.excel);

let folder: string;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'tabulon-'))));
afterEach(() => rmSync(folder, { recursive: true }));

test('synchronous reading sends each bad row to a file, with formulas defused', () => {
  const path = join(folder, 'rejects.csv');
  const points = parse(Point, 'x,y\n1,2\n=1+1,b\n\n3\n5,6\n', { rejects: rejectsTo(file(path)) });
  expect(points.map(({ x }) => x)).toEqual([1, 5]);
  const text = readFileSync(path, 'utf8');
  expect(text).toMatch(/^\ufeffline,reason,row\r\n3,.*,"'=1\+1,b"\r\n/);
  expect(rowsOf(text)).toEqual([
    {
      line: '3',
      reason: 'column 1 "x": "=1+1" is not an integer | column 2 "y": "b" is not an integer',
      row: '=1+1,b',
    },
    { line: '5', reason: expect.stringContaining('1 field, not 2'), row: '3' },
  ]);
});

test('a clean input leaves the header alone, and a log serves once', () => {
  const path = join(folder, 'rejects.csv');
  const rejects = rejectsTo(file(path), { bom: false, crlf: false, delimiter: ';' });
  parse(Point, 'x,y\n1,2\n', { rejects });
  expect(readFileSync(path, 'utf8')).toBe('line;reason;row\n');
  expect(errorOf(() => parse(Point, 'x,y\na,2\n', { rejects })).code).toBe('INVALID_STATE');
});

test('leaving the loop keeps the rows so far, and no temporary file', async () => {
  const rejects = rejectsTo(file(join(folder, 'rejects.csv')));
  for await (const point of readRecords(Point, 'x,y\na,1\n1,2\nb,1\n', { rejects })) if (point) break;
  expect(readdirSync(folder)).toEqual(['rejects.csv']);
  expect(rowsOf(readFileSync(join(folder, 'rejects.csv'))).map(({ row }) => row)).toEqual(['a,1']);
});

test('reading waits for a slow sink', async () => {
  const sink = memorySink();
  const behind: number[] = [];
  async function* source() {
    yield 'x,y\n';
    for (let sent = 0; sent < 20; sent++) {
      behind.push(sent - rowsOf(sink.text()).length);
      yield 'a,1\n';
    }
  }
  await readRecords(Point, source(), { rejects: rejectsTo(sink) }).toArray();
  expect(Math.max(...behind)).toBeLessThanOrEqual(1);
  expect([rowsOf(sink.text()).length, sink.writableEnded]).toEqual([20, true]);
});

test("a sink's failure reaches the caller, and a stream needs asynchronous reading", async () => {
  const full = memorySink({ write: (_chunk, _encoding, done) => done(new Error('disk full')) });
  await expect(readRecords(Point, 'x,y\na,1\n', { rejects: rejectsTo(full) }).toArray()).rejects.toThrow(
    'disk full',
  );
  expect(errorOf(() => parse(Point, 'x,y\n', { rejects: rejectsTo(memorySink()) })).code).toBe(
    'ASYNC_REQUIRED',
  );
});

test('a stream that fails before reading begins fails the reading, and not the process', async () => {
  const sink = memorySink();
  const reader = readRecords(Point, 'x,y\na,1\n', { rejects: rejectsTo(sink) });
  await new Promise((resolve) => sink.on('close', resolve).destroy(new Error('no such folder')));
  await expect(reader.toArray()).rejects.toThrow('no such folder');
});

test('a row is cut to what a spreadsheet cell holds', async () => {
  const sink = memorySink();
  await readRecords(Point, `x,y\n1,${'z'.repeat(50_000)}\n`, { rejects: rejectsTo(sink) }).toArray();
  const [{ reason, row }] = rowsOf(sink.text());
  expect(row).toHaveLength(32_001);
  expect(reason).toContain('the row is cut');
});
