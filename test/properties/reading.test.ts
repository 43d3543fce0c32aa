import { parse as oracle } from 'csv-parse/sync';
import fc from 'fast-check';
import { converters, defineRecord, handlers, parse, TabularError } from 'tabulon';
import { bytesOf, chunksOf, outcomeOf } from '../support/io';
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
