import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { converters, defineRecord, handlers, inferDialect, parse, TabularError } from 'tabulon';
import { chunksOf, errorOf } from '../support/io';

if (!process.env.TABULON_CORPUS) throw new Error('set TABULON_CORPUS to the folder that holds the corpus');
const root = resolve(process.env.TABULON_CORPUS);
const bytesIn = (...path) => readFileSync(join(root, ...path));
const jsonIn = (...path) => JSON.parse(bytesIn(...path).toString());
const namesIn = (...path) => readdirSync(join(root, ...path)).map((name) => name.replace(/\.csv$/, ''));

describe.each(['simd', 'scalar'] as const)('with the %s scanner', (scanner) => {
  test.each(namesIn('csv-spectrum', 'csvs'))('csv-spectrum %s', (name) => {
    // Git may have turned the CRLF of these cases into LF, while their answers keep it.
    const text = bytesIn('csv-spectrum', 'csvs', `${name}.csv`).toString();
    const records = parse(
      handlers.object(),
      Buffer.from(name.endsWith('_crlf') ? text.replace(/\r?\n/g, '\r\n') : text),
      { scanner },
    );
    expect(records).toEqual(jsonIn('csv-spectrum', 'json', `${name}.json`));
  });

  test.each(namesIn('csv-test-data', 'csv'))('csv-test-data %s', (name) => {
    const { string } = converters;
    const type: any = name.includes('header-')
      ? defineRecord({ foo: string, bar: string, baz: string })
      : handlers.array();
    const read = () =>
      parse(type, bytesIn('csv-test-data', 'csv', `${name}.csv`), {
        scanner,
        quotes: 'strict',
        skipEmptyLines: false,
      });
    if (name.startsWith('bad-')) expect(read).toThrow(TabularError);
    else expect(read()).toEqual(jsonIn('csv-test-data', 'json', `${name}.json`));
  });
});

describe('dialects', () => {
  const files = Object.entries<any>(jsonIn('dialects', 'expected.json')).map(([name, expected]) => {
    const bytes = bytesIn('dialects', name);
    return { name, expected, text: bytes.toString(), found: inferDialect(bytes) };
  });
  const expectRight = (part, judged) => {
    const wrong = judged
      .filter(({ expected, found }) => expected[part] !== found[part])
      .map(({ name }) => name);
    process.stdout.write(
      `${part}: ${judged.length - wrong.length} of ${judged.length} right ${wrong.join(', ')}\n`,
    );
    expect(1 - wrong.length / judged.length).toBeGreaterThanOrEqual(0.97);
  };

  test('the delimiter', () => expectRight('delimiter', files));
  test('the quote, where one is used', () =>
    expectRight(
      'quote',
      files.filter(({ expected, text }) => text.includes(expected.quote)),
    ));
  test('the escape, where one is used', () =>
    expectRight(
      'escape',
      files.filter(
        ({ expected, text }) => expected.escape && text.includes(expected.escape + expected.quote),
      ),
    ));
});

describe.each(['float64', 'int32'])('spellings, with whole numbers as %s', (whole) => {
  const { string, date, float64, boolean } = converters;
  const Order = defineRecord({
    id: converters[whole],
    customer: string,
    city: string,
    ordered: date,
    quantity: converters[whole],
    price: float64,
    paid: boolean,
    note: string,
  });
  const read = (name, options = {}) => parse(Order, bytesIn('spellings', name), options);

  /** The files that are refused, and what the message must say. */
  const refused = {
    'cp1252.csv': /line 2.*windows-1252/,
    'cp1251.csv': /line 2.*windows-1251/,
    'gbk.csv': /line 2.*gbk/,
    'cp932.csv': /line 2.*shift_jis/,
    'cp949.csv': /line 2.*euc-kr/,
    'stray-byte.csv': /line 2.*not valid UTF-8/,
    'markdown-fence.csv': /line 7.*code fence/,
    'na-value.csv': /line 2.*"price".*nullValues/,
    'date-serial.csv': /line 2.*serial/,
    'empty-cell.csv': /line 2.*"price".*empty/,
    'error-cell.csv': /line 2.*spreadsheet/,
    'dirty-cell.csv': /line 2.*"price".*is not a number/,
    'thousands-commas.csv': /line 4.*"1,500".*locale/,
    'thousands-points.csv': /line 4.*"1.500".*locale/,
    'units-in-cells.csv': /line 2.*"price".*is not a number/,
    'total-row.csv': /line 6/,
    'units-row.csv': /line 2/,
    'missing-column.csv': /lacks "note"/,
  };
  const settledBy = {
    'cp1252.csv': { encoding: 'windows-1252' },
    'cp1251.csv': { fallbackEncoding: 'windows-1251' },
    'gbk.csv': { fallbackEncoding: 'gbk' },
    'cp932.csv': { fallbackEncoding: 'shift_jis' },
    'cp949.csv': { encoding: 'euc-kr' },
    'thousands-commas.csv': { locale: 'en-US' },
    'thousands-points.csv': { locale: 'de-DE' },
  };
  /** Text is kept as it was saved, so these are equal to their reference only once it is normalised. */
  const kept = {
    'nfd.csv': (text) => text.normalize('NFC'),
    'nbsp.csv': (text) => text.replaceAll('\u00a0', ' '),
  };

  test.each<any>(jsonIn('spellings', 'expected.json'))('$file', ({ file, reference, expected }) => {
    if (file in refused) {
      expect(expected).not.toBe('same result');
      expect(errorOf(() => read(file)).message).toMatch(refused[file]);
      if (file in settledBy) expect(read(file, settledBy[file])).toEqual(read(reference));
      return;
    }
    const options = { trim: file === 'value-spaces.csv' };
    const records = read(file, options);
    const original = read(reference ?? file);
    expect(parse(Order, chunksOf(bytesIn('spellings', file), [1]), options)).toEqual(records);
    if (expected !== 'content changed on purpose') {
      expect(
        records.map((record) => ({ ...record, note: kept[file]?.(record.note) ?? record.note })),
      ).toEqual(original);
    } else if (/header-only|empty-file/.test(file)) {
      expect(records).toEqual([]);
    } else {
      const column = /nan|infinity/.test(file) ? 'price' : 'note';
      const without = (list) => list.map((record) => ({ ...record, [column]: undefined }));
      expect(without(records)).toEqual(without(original));
      expect(records[0][column]).not.toEqual(original[0][column]);
      if (column === 'note')
        expect(bytesIn('spellings', file).toString().replaceAll('""', '"')).toContain(records[0].note);
    }
  });
});
