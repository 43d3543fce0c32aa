import { isUtf8 } from 'node:buffer';
import { parse as oracle } from 'csv-parse/sync';
import fc from 'fast-check';
import { converters, defineRecord, handlers, parse, TabularError, TabularReader } from 'tabulon';
import { bytesOf, chunksOf, errorOf, outcomeOf } from '../support/io';
import {
  anyHandler,
  awkwardBytes,
  awkwardText,
  booleanCell,
  chunkSizes,
  dateCell,
  numberCell,
  readOptions,
  Sample,
  sampleTable,
  seeded,
  some,
} from './arbitraries';

function usable(options) {
  try {
    parse(handlers.array(), '', options);
    return true;
  } catch (error) {
    return (error as TabularError).code !== 'INVALID_OPTION';
  }
}
const options = fc.oneof(
  some({ delimiter: [','], quotes: ['lenient'], comment: ['#'] }),
  readOptions.filter(usable),
);
const inputs = fc.oneof(
  fc.tuple(anyHandler, fc.oneof(awkwardBytes, awkwardBytes, fc.uint8Array({ maxLength: 200 })), options),
  fc.tuple(
    fc.constant(Sample),
    sampleTable.map(bytesOf),
    options.map((given) => ({ ...given, delimiter: undefined, lineTerminator: undefined, skipLines: 0 })),
  ),
);

test('the two scanners agree on any bytes', () => {
  fc.assert(
    fc.property(inputs, ([type, bytes, given]) => {
      expect(outcomeOf(type, bytes, { ...given, scanner: 'simd' })).toEqual(
        outcomeOf(type, bytes, { ...given, scanner: 'scalar' }),
      );
    }),
    seeded(2500),
  );
});

test('chunking changes nothing', () => {
  fc.assert(
    fc.property(inputs, chunkSizes, ([type, bytes, given], sizes) => {
      const whole = outcomeOf(type, bytes, { ...given, take: undefined });
      expect(outcomeOf(type, chunksOf(bytes, sizes), { ...given, take: undefined })).toEqual(whole);
    }),
    seeded(2000),
  );
});

test('text, cut anywhere, reads as its bytes do', () => {
  fc.assert(
    fc.property(anyHandler, awkwardText(60), chunkSizes, (type, text, sizes) => {
      expect(outcomeOf(type, chunksOf(text, sizes))).toEqual(outcomeOf(type, bytesOf(text)));
    }),
    seeded(400),
  );
});

test('both hold for input of several windows', () => {
  fc.assert(
    fc.property(inputs, fc.integer({ min: 300, max: 70000 }), ([type, piece, given], size) => {
      const copies = Math.min(2000, Math.ceil(140000 / (piece.length + 1)));
      const bytes = Buffer.concat(new Array(copies).fill(piece));
      const settings = { ...given, take: undefined };
      const whole = JSON.stringify(outcomeOf(type, bytes, { ...settings, scanner: 'scalar' }));
      expect(JSON.stringify(outcomeOf(type, bytes, settings)) === whole).toBe(true);
      expect(JSON.stringify(outcomeOf(type, chunksOf(bytes, [size]), settings)) === whole).toBe(true);
    }),
    seeded(30),
  );
});

test.each([
  ['float64', numberCell],
  ['int32', numberCell],
  ['uint8', numberCell],
  ['date', dateCell],
  ['boolean', booleanCell],
])('bulk conversion of %s gives what the converter gives', (name, cell) => {
  const type = defineRecord({ value: converters[name], other: converters.string });
  fc.assert(
    fc.property(
      fc.array(cell, { maxLength: 40, size: 'max' }),
      fc.constantFrom(undefined, 'en-US', 'de-DE'),
      (cells, locale) => {
        const text = `value;other\n${cells.map((text) => `${text};1\n`).join('')}`;
        expect(outcomeOf(type, text, { locale })).toEqual(
          outcomeOf(type, text, { locale, scanner: 'scalar' }),
        );
      },
    ),
    seeded(300),
  );
});

test('valid input reads as csv-parse reads it', () => {
  const cell = fc.tuple(awkwardText(), fc.boolean());
  const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 6 }), { maxLength: 12 });
  fc.assert(
    fc.property(
      table,
      fc.constantFrom(',', ';', '\t', '§'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom('"', '\\'),
      fc.boolean(),
      (rows, delimiter, lineEnd, escape, ended) => {
        const spell = ([text, quoted]) =>
          quoted || /["\\\r\n\ufeff]/.test(text) || text.includes(delimiter)
            ? `"${text.replace(escape === '"' ? /"/g : /["\\]/g, `${escape}$&`)}"`
            : text;
        // csv-parse gives NUL after a quote a meaning of its own.
        const text = (
          rows.map((row) => row.map(spell).join(delimiter)).join(lineEnd) +
          (ended && rows.length ? lineEnd : '')
        ).replaceAll('\0', '0');
        const expected = oracle(text, {
          delimiter,
          escape,
          record_delimiter: lineEnd,
          relax_column_count: true,
        });
        expect(parse(handlers.array(), text, { delimiter, escape, quotes: 'strict' })).toEqual(expected);
      },
    ),
    seeded(800),
  );
});

test('UTF-8 is judged and decoded as TextDecoder does it', () => {
  const character = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 3 }),
    fc.constantFrom('x'.repeat(63), 'x'.repeat(7), ',', 'é', '語'),
  );
  const edge = fc.constantFrom(
    0x7f,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc0,
    0xc1,
    0xc2,
    0xdf,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xf5,
    0xff,
  );
  const decoder = new TextDecoder('utf-8', { fatal: true });
  fc.assert(
    fc.property(
      fc.array(character),
      fc.array(edge, { maxLength: 4 }),
      fc.array(character),
      (before, middle, after) => {
        const plain = (parts) => bytesOf(parts.join('').replace(/[\r\n]/g, ''));
        const bytes = Buffer.concat([bytesOf('a'), plain(before), Uint8Array.from(middle), plain(after)]);
        const read = () => parse(handlers.array(), bytes, { delimiter: ',', quote: null });
        if (isUtf8(bytes)) expect(read()).toEqual([decoder.decode(bytes).split(',')]);
        else expect(errorOf(read).code).toBe('INVALID_ENCODING');
      },
    ),
    seeded(3000),
  );
});

test('doubled quotes are halved wherever they fall', () => {
  const cell = fc.array(
    fc.oneof(
      fc.nat(70).map((count) => 'x'.repeat(count)),
      fc.nat(40).map((count) => '"'.repeat(count)),
    ),
    { maxLength: 6 },
  );
  fc.assert(
    fc.property(
      fc.array(
        cell.map((parts) => parts.join('')),
        { minLength: 2 },
      ),
      (row) => {
        const fields = row.map((text) => `"${text.replaceAll('"', '""')}"`);
        expect(parse(handlers.array(), `${fields.join(',')}\n`)).toEqual([row]);
        const reader = new TabularReader(`${fields.join(',')}\n`);
        for (reader.nextRecord(); reader.readField();)
          expect(Buffer.from(reader.rawBytes).toString()).toBe(fields[reader.column - 1]);
      },
    ),
    seeded(600),
  );
});

test('a double equals Number(text), however many digits it has', () => {
  const type = defineRecord({ value: converters.float64, other: converters.string });
  const cell = fc
    .tuple(fc.bigInt(1n, 10n ** 19n), fc.integer({ min: 1, max: 23 }))
    .map(([digits, places]) => {
      const text = String(digits).padStart(places + 1, '0');
      return `${text.slice(0, -places)}.${text.slice(-places)}`;
    });
  const nearPowerOfTwo = fc
    .tuple(fc.nat(30), fc.integer({ min: -9, max: 9 }))
    .map(([power, steps]) => (2 ** power * (1 + steps * 2 ** -53)).toPrecision(18));
  fc.assert(
    fc.property(fc.array(fc.oneof(cell, cell, nearPowerOfTwo), { minLength: 50, maxLength: 50 }), (cells) => {
      const records = parse(type, `value,other\n${cells.map((text) => `${text},\n`).join('')}`, {
        locale: 'en-US',
      });
      expect(records.map(({ value }) => value)).toEqual(cells.map(Number));
    }),
    seeded(400),
  );
});

test('the string pool changes no value', () => {
  const type = defineRecord({ a: converters.string, b: { converter: converters.string, nullable: true } });
  const near = fc
    .tuple(
      fc.constantFrom('', 'prefix--', 'é'.repeat(9)),
      fc.constantFrom('', 'a', 'b', ' '),
      fc.constantFrom('', '--suffix'),
    )
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(near, near), { minLength: 40, maxLength: 300, size: 'max' }),
      fc.constantFrom(undefined, true),
      fc.boolean(),
      (rows, stringPool, trim) => {
        const text = `a,b\n${rows.map((row) => `${row.join(',')}\n`).join('')}`;
        expect(parse(type, text, { stringPool, trim })).toEqual(
          parse(type, text, { stringPool: false, trim, scanner: 'scalar' }),
        );
      },
    ),
    seeded(100),
  );
});
