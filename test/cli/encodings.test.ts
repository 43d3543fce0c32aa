import { guessEncoding } from '../../packages/codegen/src/infer/guess-encoding.js';
import { later } from '../support/io.js';

const REGIONS = 'DE AT ES GR SE TR IE BE US GB CH FI HU IS EG ZA BR CN JP KR'.split(' ');

const decode = (bytes: Uint8Array, encoding: string): string =>
  new TextDecoder(encoding).decode(bytes, { stream: true });

/** Encodes by running the platform's decoder backwards. */
function encode(text: string, encoding: string): Uint8Array {
  const codes = new Map<string, number[]>();
  for (let first = 0; first < 256; first++) codes.set(decode(Uint8Array.of(first), encoding), [first]);
  for (let first = 0x81; first < 255 && /jis|gb|euc|big/.test(encoding); first++) {
    for (let second = 0x40; second < 255; second++) {
      const character = decode(Uint8Array.of(first, second), encoding);
      if (!codes.has(character)) codes.set(character, [first, second]);
    }
  }
  return Uint8Array.from([...text].flatMap((character) => codes.get(character) ?? []));
}

test.each(
  Object.entries({
    'windows-1252': 'de fr es pt sv is',
    'windows-1250': 'cs pl sk hu hr',
    'iso-8859-2': 'cs pl',
    'windows-1254': 'tr',
    'windows-1257': 'lt lv',
    'windows-1251': 'ru uk bg',
    'koi8-r': 'ru',
    ibm866: 'ru',
    'windows-1253': 'el',
    'windows-1255': 'he',
    'windows-1256': 'ar',
    'windows-874': 'th',
    shift_jis: 'ja',
    'euc-jp': 'ja',
    gbk: 'zh',
    big5: 'zh-TW',
    'euc-kr': 'ko',
    macintosh: 'de fr',
  }).flatMap(([encoding, languages]) => languages.split(' ').map((language) => [language, encoding])),
)('names in %s get their letters back from %s', async (language, encoding) => {
  const names = new Intl.DisplayNames(language, { type: 'region' });
  const bytes = encode(
    `code,name\n${REGIONS.map((code) => `${code},${names.of(code)}\n`).join('')}`,
    encoding,
  );
  const guess = await guessEncoding(later([bytes]));
  expect(decode(bytes, guess.encoding)).toBe(decode(bytes, encoding));
});
