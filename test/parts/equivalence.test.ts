// The oracle is one reading of the whole source, which test/properties holds to what the files' authors meant.
import fc from 'fast-check';
import { converters, handlers, readRecords } from 'tabulon';
import { seeded } from '../properties/arbitraries';
import { madeFiles, Sale } from '../properties/made-files';
import { bytesOf, chunksOf } from '../support/io';
import { expectSameInParts, inOrder, stored, whole } from './outcomes';

const RUNS = Number(process.env.PARTS_RUNS ?? 1);
const partBytes = fc.integer({ min: 1, max: 60 });
const optional = (values) => fc.record(values, { requiredKeys: [] });

const tokens = [
  'a',
  'id',
  'name',
  '1',
  '1.234',
  '7,25',
  '0.5',
  ',',
  ',',
  ';',
  '"',
  '"',
  '""',
  '\n',
  '\n',
  '\r\n',
  '\r',
  ' ',
  '#',
  'é',
  '\ufeff',
  '\\',
  '\n1,a,2\n',
  '\nid,name,price\n',
];
const soup = fc.array(fc.constantFrom(...tokens), { maxLength: 60, size: 'max' }).map((all) => all.join(''));
const soupOptions = optional({
  delimiter: fc.constant(','),
  quotes: fc.constantFrom('strict', 'lenient'),
  comment: fc.constant('#'),
  escape: fc.constant('\\'),
  skipFooter: fc.integer({ min: 1, max: 2 }),
  skipEmptyLines: fc.constant(false),
  skip: fc.nat(4),
  trim: fc.constant(true),
  shortRows: fc.constant('pad'),
  longRows: fc.constant('truncate'),
  lineTerminator: fc.constantFrom('\n', '\r\n'),
  scanner: fc.constant('scalar'),
  skipRow: fc.constant((cells) => cells[0] === 'a'),
});
const types = fc.constantFrom<any>(
  Sale,
  handlers.object(),
  handlers.array(),
  handlers.array(converters.float64),
);

test('the parts of a file with titles, footers, bad rows and both decimal signs give what one reading gives', async () => {
  let cuts = 0;
  await fc.assert(
    fc.asyncProperty(madeFiles, partBytes, fc.boolean(), async (made, size, isMarked) => {
      const bytes = bytesOf((isMarked ? '\ufeff' : '') + made.text);
      cuts += (await expectSameInParts(Sale, bytes, size)).length - 1;
    }),
    seeded(500 * RUNS),
  );
  expect(cuts).toBeGreaterThan(1000);
});

test('so do those of any text, under any options', async () => {
  let cuts = 0;
  await fc.assert(
    fc.asyncProperty(
      soup,
      types,
      soupOptions,
      partBytes,
      fc.boolean(),
      async (body, type, options, size, isText) => {
        const text = `id,name,price\n${body}`;
        cuts +=
          (await expectSameInParts(type, isText ? text : bytesOf(text), size >> 2 || 1, options)).length - 1;
      },
    ),
    seeded(800 * RUNS),
  );
  expect(cuts).toBeGreaterThan(1300);
});

const ENCODINGS = {
  'UTF-16LE with a mark': [(text) => Buffer.from(`\ufeff${text}`, 'utf16le'), {}],
  'UTF-16BE': [(text) => Buffer.from(text, 'utf16le').swap16(), { encoding: 'utf-16be' }],
  'windows-1252': [(text) => Buffer.from(text, 'latin1'), { encoding: 'windows-1252' }],
  'a fallback that is needed': [(text) => Buffer.from(text, 'latin1'), { fallbackEncoding: 'windows-1252' }],
  'a fallback that is not': [(text) => Buffer.from(text), { fallbackEncoding: 'windows-1252' }],
  Shift_JIS: [(text) => Buffer.from(text.replaceAll('é', '\x95\x5c'), 'latin1'), { encoding: 'shift_jis' }],
} as const;

describe.each(Object.entries(ENCODINGS))('in %s', (_name, [encode, options]) => {
  test('parts give what one reading gives', async () => {
    await fc.assert(
      fc.asyncProperty(madeFiles, partBytes, async (made, size) => {
        await expectSameInParts(Sale, encode(made.text), size, options);
      }),
      seeded(60 * RUNS),
    );
  });

  test('a part of a large file fetches little more than its own rows', async () => {
    const rows = Array.from(
      { length: 30_000 },
      (_, id) => `${id},"Andr${id < 9000 ? 'e' : 'é'}\r\nMarsh",${id % 997 ? 2.5 : 'x'}\r\n`,
    );
    const bytes = encode(`id,name,price\r\n${rows.join('')}Total\r\n`);
    const parts = await expectSameInParts(Sale, bytes, 220_000, { ...options, skipFooter: 1 });
    expect(parts).toHaveLength(4);
    for (const { start, end } of parts) expect((end ?? bytes.length) - start).toBeLessThan(bytes.length / 2);
  });
});

describe('a checkpoint', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 3 });

  /** Reads one record a time, each with a new reader and from the stored checkpoint of the last. */
  function stepwise(type, open, options, first?) {
    const events: any[] = [];
    for (let part = first, isMore = true; isMore;) {
      const onError = (error) => events.push({ error: { ...error, message: error.message } });
      const reader = readRecords(type, open(), { ...options, part, onError });
      isMore = false;
      try {
        for (const record of reader) {
          events.push({ record, line: reader.line });
          isMore = true;
          // Half of them are taken after the reader has closed.
          if (events.length % 2) part = stored(reader.checkpoint());
          break;
        }
      } catch (error: any) {
        return [...events, { fatal: { ...error, message: error.message } }];
      }
      if (events.length % 2 === 0) part = stored(reader.checkpoint());
    }
    return events;
  }

  test('after any record gives the rest, however the chunks fall', () => {
    fc.assert(
      fc.property(madeFiles, sizes, fc.boolean(), (made, cuts, isChunked) => {
        const bytes = bytesOf(made.text);
        const open = () => (isChunked ? chunksOf(bytes, cuts) : bytes);
        expect(stepwise(Sale, open, {})).toEqual(whole(Sale, bytes).events);
      }),
      seeded(400 * RUNS),
    );
  });

  test('of any text, under any options, gives the rest', () => {
    fc.assert(
      fc.property(soup, types, soupOptions, sizes, fc.nat(2), (body, type, options, cuts, turns) => {
        const bytes = bytesOf(`id,name,price\n${body}`);
        // One that was taken on a stream serves the same bytes in memory, and the other way round.
        let turn = 0;
        const open = () => (turn++ % 3 < turns ? chunksOf(bytes, cuts) : bytes);
        expect(stepwise(type, open, options)).toEqual(whole(type, bytes, options).events);
      }),
      seeded(1000 * RUNS),
    );
  });

  test.each(Object.entries(ENCODINGS))('gives the rest in %s', (_name, [encode, options]) => {
    fc.assert(
      fc.property(madeFiles, (made) => {
        const bytes = encode(made.text);
        expect(stepwise(Sale, () => bytes, options)).toEqual(whole(Sale, bytes, options).events);
      }),
      seeded(40 * RUNS),
    );
  });

  test('within a part gives the rest of that part', async () => {
    await fc.assert(
      fc.asyncProperty(madeFiles, partBytes, async (made, size) => {
        const bytes = bytesOf(made.text);
        for (const part of await expectSameInParts(Sale, bytes, size))
          expect(stepwise(Sale, () => bytes, {}, part)).toEqual(inOrder(Sale, bytes, [part]).events);
      }),
      seeded(100 * RUNS),
    );
  });
});
