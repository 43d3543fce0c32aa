import fc from 'fast-check';
import { handlers, parse, tryParse, type ReadOptions } from 'tabulon';
import { chunksOf, outcomeOf } from '../support/io.js';

const rows = handlers.array();
const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const utf8 = (text: string): Buffer => Buffer.from(text);
const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');

/** The text of each line, or the code of its error. Every scanner and size of chunk must agree on it. */
function linesOf(input: Uint8Array, options: ReadOptions): string[] {
  const [first, ...others] = [input.length, 1, 2, 3].flatMap((size) =>
    ['simd', 'scalar'].map((scanner) =>
      outcomeOf(rows, chunksOf(input, [size]), { delimiter: ',', ...options, scanner }).events.map(
        ({ record, error }) => error?.code ?? record.join(),
      ),
    ),
  );
  for (const other of others) expect(other).toEqual(first);
  return first;
}

describe('legacy encodings are those of WHATWG', () => {
  test.each([
    ['euc-kr', '8c63 b9e6 b0a2 c7cf', '똠방각하'],
    ['euc-kr', '8141 815a 8161 8181 a0fe a141 c652', '갂갴갵걖좤좥힣'],
    ['euc-kr', 'a2e6 a2e7', '€®'],
    ['gbk', '80 a2e3 fe9f 8139ee39 95328236', '€€䶮㐀𠀀'],
    ['gb18030', '8431a437', '\ufffd'],
    ['big5', 'b35c a55c bb5c f9fe', '許功蓋￭'],
    ['shift_jis', '955c b1 8740 1a 1c 7f', '表ｱ①\x1a\x1c\x7f'],
    ['euc-jp', 'c6fc 8eb1 8fb0a1', '日ｱ丂'],
    ['iso-2022-jp', '1b2442 467c 242c 1b2849 31 1b284a 5c 1b2842 5c', '日がｱ¥\\'],
    ['koi8-u', 'ae be', 'ўЎ'],
    ['ibm866', 'a0 1a 1c 7f', 'а\x1a\x1c\x7f'],
    ['windows-1252', '80 81 9f', '€\x81Ÿ'],
    ['windows-1255', 'e5 ca', 'ו\u05ba'],
  ])('%s %s', (encoding, digits, text) => {
    expect(linesOf(hex(`${digits} 2c61 0a ${digits} 62`), { encoding })).toEqual([`${text},a`, `${text}b`]);
  });

  test('euc-kr spells every Hangul syllable once', () => {
    const pairs: number[] = [];
    for (let lead = 0x81; lead <= 0xc8; lead++)
      for (let trail = 0x41; trail <= 0xfe; trail++) pairs.push(lead, trail, 10);
    const { records } = tryParse(rows, Uint8Array.from(pairs), { encoding: 'euc-kr', delimiter: ',' });
    const syllables = records.flat().filter((text) => /^[가-힣]$/.test(text));
    expect([syllables.length, new Set(syllables).size]).toEqual([11172, 11172]);
  });

  test.each([
    ['euc-jp', '8fa1'],
    ['euc-jp', '8f'],
    ['euc-jp', '80'],
    ['euc-jp', '8ee0'],
    ['euc-kr', '81'],
    ['euc-kr', '815b'],
    ['euc-kr', 'c653'],
    ['euc-kr', 'c9a1'],
    ['gbk', 'ff'],
    ['gbk', '813081'],
    ['big5', '8140'],
    ['shift_jis', '82'],
    ['iso-2022-jp', '1b24'],
    ['iso-2022-jp', '1b2442 46'],
    ['windows-874', 'db'],
    ['windows-1253', 'aa'],
  ])('%s %s is an error of its own line', (encoding, digits) => {
    expect(linesOf(hex(`610a ${digits} 0a620a ${digits}`), { encoding })).toEqual([
      'a',
      'INVALID_ENCODING',
      'b',
      'INVALID_ENCODING',
    ]);
  });

  test('a Hong Kong character of big5 is read or refused, and never becomes a private one', () => {
    const { records, errors } = tryParse(rows, hex('9def'), { encoding: 'big5' });
    expect(records[0]?.[0] ?? errors[0].message).toMatch(/^嘅$|Hong Kong.*convert it to UTF-8/);
  });

  test('a character that the input cuts short is not taken for a known one', () => {
    expect(linesOf(hex('b0a1 0a b0'), { encoding: 'gbk' })).toEqual(['啊', 'INVALID_ENCODING']);
  });

  test('chunks change nothing, whatever the bytes', () => {
    const pieces =
      '0a 2c 30 61 81 8e 8f a1 e9 ff 1b 1b2442 1b2842 e28099 c3a9 e697a5e69cace8aa9e e920e920e920';
    const encodings = ['windows-1252', 'gbk', 'big5', 'euc-jp', 'shift_jis', 'euc-kr'];
    const options = fc.constantFrom<ReadOptions>(
      { encoding: 'iso-2022-jp' },
      ...encodings.flatMap((encoding) => [{ encoding }, { fallbackEncoding: encoding }]),
    );
    const input = fc.array(fc.constantFrom(...pieces.split(' ')), { maxLength: 40, size: 'max' });
    fc.assert(
      fc.property(input, options, (parts, given) => {
        expect(linesOf(hex(`61${parts.join('')}`), given).join()).not.toContain('\ufffd');
      }),
      { seed: 20240131, numRuns: 300 },
    );
  });
});

describe('UTF-8 in input that falls back', () => {
  const options = { fallbackEncoding: 'windows-1252' };
  const legacy = bytes('caf\xe9\n'.repeat(12));
  const cafes = Array(12).fill('café');

  test.each(['it’s', '“so” – 5 €', 'José', 'voilà', '£5', 'Привет', '日本語', '😀', '語'.repeat(100)])(
    '%s is read before, among and after legacy lines',
    (text) => {
      const line = utf8(`${text}\n`);
      expect(linesOf(Buffer.concat([line, legacy, line, legacy, utf8(text)]), options)).toEqual([
        text,
        ...cafes,
        text,
        ...cafes,
        text,
      ]);
    },
  );

  test('it may touch a legacy letter', () => {
    const input = Buffer.concat([utf8('l’'), bytes('\xe9t\xe9'), utf8('…\n'), legacy]);
    expect(linesOf(input, options)).toEqual(['l’été…', ...cafes]);
  });

  test('it is found past the 64 KiB that settle the encoding', () => {
    const input = Buffer.concat([bytes('caf\xe9\n'.repeat(20_000)), utf8('it’s')]);
    expect(parse(rows, input, options).at(-1)).toEqual(['it’s']);
  });

  test.each([
    ['windows-1251', 'cff0e8e2e5f2', 'Привет'],
    ['ibm866', '8fe0a8a2a5e2', 'Привет'],
    ['shift_jis', '93fa967b', '日本'],
    ['gbk', 'd6d0cec4', '中文'],
    ['euc-kr', 'c7d1b1db', '한글'],
  ])('ahead of %s', (fallbackEncoding, digits, word) => {
    const input = Buffer.concat([utf8('it’s\n'), hex(`${digits}0a`.repeat(3))]);
    expect(linesOf(input, { fallbackEncoding })).toEqual(['it’s', word, word, word]);
  });

  test.each([
    ['windows-1252', 'NESCAF\xc9\xae', 'NESCAFÉ®'],
    ['windows-1252', 'CAF\xc9\x92S', 'CAFÉ’S'],
    ['windows-1252', '\x84Fu\xdf\x93', '„Fuß“'],
    ['windows-1252', 'caf\xe9\xa0\xbb', 'café\xa0»'],
    ['windows-1251', '\xe4\xb3\xbf', 'дії'],
    ['windows-1251', '\xc2\xa02020', 'В\xa02020'],
    ['macintosh', 'l\xd5\x8ecole', 'l’école'],
    ['gbk', '\xc3\xa9', '茅'],
    ['ibm866', '\x8a\xe0\xa5\xa4\xa8\xe2\x80\xa2\xe2\xae', 'КредитАвто'],
    ['ibm866', '\x9d\xab\xa8\xe2\x84\xa2\xa5\xe0\xa8', 'ЭлитДвери'],
    ['ibm866', '\xe0\xa0\xa7\xe0\xa5\xa7\xe7\xa8\xaa', 'разрезчик'],
  ])('%s %j is UTF-8 only by chance', (fallbackEncoding, line, text) => {
    const input = bytes(`${line}\n${'\xe9\xe9\n'.repeat(3)}${line}`);
    const lines = linesOf(input, { fallbackEncoding });
    expect([lines[0], lines[4]]).toEqual([text, text]);
  });

  test('what may be either is an error, and the advice works', () => {
    const input = Buffer.concat([legacy, bytes('IRM\xc3\x94\n')]);
    const { records, errors } = tryParse(rows, input, options);
    expect(records).toHaveLength(12);
    expect(errors).toMatchObject([{ code: 'INVALID_ENCODING', line: 13 }]);
    expect(errors[0].message).toMatch('give the right encoding in place of fallbackEncoding');
    expect(parse(rows, input, { encoding: 'windows-1252' })[12]).toEqual(['IRMÃ”']);
    expect(linesOf(Buffer.concat([legacy, utf8('Wałęsa')]), options)[12]).toBe('INVALID_ENCODING');
  });

  test('a given encoding is followed to the letter', () => {
    expect(linesOf(utf8('it’s'), { encoding: 'windows-1252' })).toEqual(['itâ€™s']);
  });
});

describe('iso-2022-jp as the fallback', () => {
  const options = { fallbackEncoding: 'csISO2022JP' };

  test('its first escape settles it', () => {
    expect(linesOf(hex('610a 1b2442 467c 1b2842 0a'), options)).toEqual(['a', '日']);
    expect(linesOf(hex('610a 1b2442 467c 1b2842 0a e961'), options)).toEqual(['a', '日', 'INVALID_ENCODING']);
  });

  test('UTF-8 is still read', () => {
    expect(linesOf(utf8('a\n日'), options)).toEqual(['a', '日']);
  });
});
