import { isUtf8 } from 'node:buffer';
import { parse as oracle } from 'csv-parse/sync';
import fc from 'fast-check';
import { converters, defineRecord, handlers, parse, TabularError, TabularReader } from 'tabulon';
import * as plainScanner from '../../packages/core/src/scan/plain-scanner';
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
import { expectEqual } from '../support/equality';
import { useShortStacks } from '../support/stacks';

useShortStacks();

const SCANNERS = ['simd', 'scalar'] as const;
const anyScanner = fc.constantFrom(...SCANNERS);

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

/** What the scalar scanner makes of an input when it is left every record. */
function referenceOutcome(type, source, given) {
  const plain = jest.spyOn(plainScanner, 'scanPlain').mockImplementation((_window, from) => ~from);
  try {
    return outcomeOf(type, source, { ...given, scanner: 'scalar' });
  } finally {
    plain.mockRestore();
  }
}

test('the scanners agree on any bytes', () => {
  fc.assert(
    fc.property(inputs, ([type, bytes, given]) => {
      const expected = referenceOutcome(type, bytes, given);
      for (const scanner of SCANNERS) expectEqual(outcomeOf(type, bytes, { ...given, scanner }), expected);
    }),
    seeded(2500),
  );
});

test('chunking changes nothing', () => {
  fc.assert(
    fc.property(inputs, chunkSizes, anyScanner, ([type, bytes, given], sizes, scanner) => {
      const whole = outcomeOf(type, bytes, { ...given, take: undefined });
      expectEqual(outcomeOf(type, chunksOf(bytes, sizes), { ...given, take: undefined, scanner }), whole);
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
      const whole = JSON.stringify(referenceOutcome(type, bytes, settings));
      expect(JSON.stringify(outcomeOf(type, bytes, { ...settings, scanner: 'scalar' })) === whole).toBe(true);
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
      fc.constantFrom(';', '\t', ','),
      fc.constantFrom(undefined, ['0', '-1']),
      (cells, locale, delimiter, nullValues) => {
        const text = `value${delimiter}other\n${cells.map((text) => `${text}${delimiter}1\n`).join('')}`;
        // Under transformCell, every cell goes through its converter.
        const expected = outcomeOf(type, text, { locale, nullValues, transformCell: (cell) => cell });
        for (const scanner of SCANNERS)
          expectEqual(outcomeOf(type, text, { locale, nullValues, scanner }), expected);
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
      anyScanner,
      (before, middle, after, scanner) => {
        const plain = (parts) => bytesOf(parts.join('').replace(/[\r\n]/g, ''));
        const bytes = Buffer.concat([bytesOf('a'), plain(before), Uint8Array.from(middle), plain(after)]);
        const read = () => parse(handlers.array(), bytes, { delimiter: ',', quote: null, scanner });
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
      anyScanner,
      (row, scanner) => {
        const fields = row.map((text) => `"${text.replaceAll('"', '""')}"`);
        expect(parse(handlers.array(), `${fields.join(',')}\n`, { scanner })).toEqual([row]);
        const reader = new TabularReader(`${fields.join(',')}\n`, { scanner });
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

test('a timestamp with an offset is the moment that Date makes of it', () => {
  const two = (max) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
  const moment = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(
      moment,
      fc.constantFrom(19, 23),
      fc.constantFrom('+', '-'),
      two(23),
      two(59),
      (date, length, sign, hours, minutes) => {
        const text = `${date.toISOString().slice(0, length)}${sign}${hours}:${minutes}`;
        expect(converters.date.parse(text)).toEqual(new Date(text));
      },
    ),
    seeded(1000),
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
