import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { MODES, serveSite } from './site';

// A browser has no Buffer, so text takes other paths through the runtime than it does in the other tests.
declare const tabulon: typeof import('tabulon');

const visit = serveSite((folder) => {
  buildSync({
    stdin: { contents: "export * from 'tabulon';", resolveDir: __dirname },
    tsconfigRaw: {},
    outfile: join(folder, 'tabulon.js'),
    globalName: 'tabulon',
    bundle: true,
    minify: true,
  });
  writeFileSync(
    join(folder, 'index.html'),
    '<!doctype html><meta charset="utf-8"><script src="tabulon.js"></script>',
  );
});

const WORDS = [
  'plain',
  'Zoë',
  '€ “5”',
  'a "b", c\nd',
  '山田 花子',
  '😀🎉',
  '\ufeffmark',
  '\x80\x9f',
  'é'.repeat(300),
];
const rowsOf = (words) =>
  Array.from({ length: 6000 }, (_, index) => [
    String(index),
    words[index % words.length],
    words[(index * 7 + 1) % words.length],
  ]);
const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const textOf = (rows) => rows.map((row) => `${row.map(quoted).join(',')}\n`).join('');

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const windows1252 = (text) =>
  Buffer.from(
    text.replace(/[€“”]/g, (sign) => ({ '€': '\x80', '“': '\x93', '”': '\x94' })[sign]),
    'latin1',
  );

describe.each(MODES)('served $mode', ({ mode, scanner }) => {
  test.each([
    ['ASCII', ['plain', 'a "b", c\nd', 'x'.repeat(300)], (text) => Buffer.from(text), {}],
    ['UTF-8', WORDS, (text) => Buffer.from(text), {}],
    ['UTF-16LE', WORDS, utf16, {}],
    ['UTF-16BE', WORDS, (text) => utf16(text).swap16(), {}],
    ['windows-1252', WORDS.slice(0, 4), windows1252, { encoding: 'windows-1252' }],
    ['windows-1252 as the fallback', WORDS.slice(0, 4), windows1252, { fallbackEncoding: 'windows-1252' }],
  ])('reads %s from bytes, from a Blob and through parseStream', async (_name, words, encode, options) => {
    const rows = rowsOf(words);
    const page = await visit(mode);
    const result = await page.evaluate(
      async ([base64, options]) => {
        const { handlers, parse, parseStream, readRecords } = tabulon;
        const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
        const reader = readRecords(handlers.array(), new Blob([bytes]), options);
        const chunks = new ReadableStream({
          start(controller) {
            // An odd size, which splits characters.
            for (let at = 0; at < bytes.length; at += 1021) controller.enqueue(bytes.subarray(at, at + 1021));
            controller.close();
          },
        });
        const streamed: unknown[] = [];
        await chunks
          .pipeThrough(parseStream(handlers.array(), options))
          .pipeTo(new WritableStream({ write: (row) => void streamed.push(row) }));
        const ways = [parse(handlers.array(), bytes, options), await reader.toArray(), streamed];
        return JSON.stringify({ ways, scanner: reader.scanner });
      },
      [encode(textOf(rows)).toString('base64'), options] as const,
    );
    expect(JSON.parse(result)).toEqual({ ways: [rows, rows, rows], scanner });
  });

  test('reads and writes text that is not ASCII', async () => {
    const rows = rowsOf(WORDS.filter((word) => !word.startsWith('\ufeff')));
    const page = await visit(mode);
    const result = await page.evaluate(async (text) => {
      const { handlers, parse, parseStream, stringify, stringifyStream } = tabulon;
      const type = handlers.array();
      const copy = (options) =>
        new Response(
          new Blob([text])
            .stream()
            .pipeThrough(parseStream(type))
            .pipeThrough(stringifyStream(type, options)),
        );
      return JSON.stringify({
        rows: parse(type, text),
        pooled: parse(type, text, { stringPool: true }),
        text: stringify(type, parse(type, text)),
        streamed: await copy({}).text(),
        utf16: new TextDecoder('utf-16le').decode(await copy({ encoding: 'utf-16le' }).arrayBuffer()),
      });
    }, textOf(rows));
    const text = textOf(rows);
    expect(JSON.parse(result)).toEqual({ rows, pooled: rows, text, streamed: text, utf16: text });
  });

  test('converts values both ways', async () => {
    const text = `n,big,at,bytes,url\n${'-1.5e-7,9007199254740993,2024-02-29T12:00:00.123Z,AAH/,https://example.com/a\n'.repeat(2000)}`;
    const page = await visit(mode);
    const result = await page.evaluate((text) => {
      const { converters, defineRecord, parse, stringify } = tabulon;
      const { float64, int64, date, base64, url } = converters;
      const type = defineRecord({ n: float64, big: int64, at: date, bytes: base64, url });
      const records = parse(type, text);
      const last = records.at(-1)!;
      return [
        last.n,
        String(last.big + 1n),
        last.at.getTime(),
        [...last.bytes],
        last.url.host,
        stringify(type, records),
      ];
    }, text);
    expect(result).toEqual([
      -1.5e-7,
      '9007199254740994',
      Date.UTC(2024, 1, 29, 12, 0, 0, 123),
      [0, 1, 255],
      'example.com',
      text,
    ]);
  });

  test('parseStream gives every record before an error, then cancels its source', async () => {
    const page = await visit(mode);
    const result = await page.evaluate(async () => {
      const { converters, defineRecord, parseStream } = tabulon;
      let source;
      const cancelled = new Promise<any>((cancel) => {
        source = new ReadableStream({
          pull: (controller) => controller.enqueue('1\n2\nzwölf\n'.repeat(100)),
          cancel,
        });
      });
      const records: unknown[] = [];
      const error = await source
        .pipeThrough(parseStream(defineRecord({ n: converters.int32 }), { header: false }))
        .pipeTo(new WritableStream({ write: (record) => void records.push(record) }))
        .catch((thrown) => thrown);
      return { records, message: error.message, cancelledWith: (await cancelled).code };
    });
    expect(result).toEqual({
      records: [{ n: 1 }, { n: 2 }],
      message: 'line 3, column 1 "n": "zwölf" is not an integer',
      cancelledWith: 'INVALID_VALUE',
    });
  });

  test('refuses bytes that are not UTF-8', async () => {
    const page = await visit(mode);
    const result = await page.evaluate(() => {
      const { records, errors } = tabulon.tryParse(
        tabulon.handlers.array(),
        Uint8Array.of(97, 10, 0xe9, 10, 98, 10),
      );
      return { records, errors: errors.map(({ code, line }) => [code, line]) };
    });
    expect(result).toEqual({ records: [['a'], ['b']], errors: [['INVALID_ENCODING', 2]] });
  });
});
