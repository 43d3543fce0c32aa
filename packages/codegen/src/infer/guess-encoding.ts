// chardet knows the letters that follow each other in prose, but a table has few words, and many of them are names.
// So each encoding is first judged by whether it gives the words of one alphabet, and chardet decides among the best.
import { analyse } from 'chardet';

/** Each encoding, the likelier first, with the letters beyond ASCII of each language that it serves. */
const ALPHABETS: Readonly<Record<string, readonly string[]>> = {
  'windows-1252': [
    'àâæçéèêëîïôœùûü',
    'äöüßé',
    'áéíóúñü',
    'áàâãçéêíóôõú',
    'àèéìòù',
    'åäöéü',
    'æøåé',
    'áðéíóúýþæö',
    'àçéèíïòóúü',
    'äöõüšž',
  ],
  'windows-1250': ['áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'ąćęłńóśźż', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'],
  'iso-8859-2': ['áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'ąćęłńóśźż', 'čćđšž'],
  'windows-1254': ['âçğıİöşü'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
  'windows-1251': ['а-яё', 'а-яєіїґ', 'а-шђјљњћџ'],
  'koi8-r': ['а-яё'],
  ibm866: ['а-яё'],
  'windows-1253': ['ά-ώΐ'],
  'iso-8859-7': ['ά-ώΐ'],
  'windows-1255': ['א-ת׳״'],
  'windows-1256': ['،-ْپچژکگ'],
  'windows-874': ['ก-์'],
  shift_jis: ['\u3000-ヿ一-鿿！-～'],
  gb18030: ['\u3000-〿一-鿿！-～'],
  'euc-kr': ['가-힣'],
  big5: ['\u3000-〿一-鿿！-～'],
  'euc-jp': ['\u3000-ヿ一-鿿！-～'],
  macintosh: ['àâæçéèêëîïôœùûü', 'äöüßé', 'áéíóúñü', 'áàâãçéêíóôõú', 'åäöæøé'],
};

/** Signs that any language may have. */
const SIGNS = /[\u00a0€£¥°§©®™±µ²³½¼×·«»‘’“”„–—…•№ºª¿¡]/u;
/** What no word has: a sign or a capital within it, two scripts, a long run of accents, or a final letter too early. */
const FLAWS =
  /\p{L}[£¥§©®±³¼½«»¿¡€]\p{L}|[±³¥£¿©®]\p{Ll}{2}|\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}\p{Lu}|[a-z](?![\p{sc=Latin}µ])\p{L}|(?![\p{sc=Latin}µ])\p{L}[a-z]|[À-ž]{4}|[ςךםןףץ]\p{L}|(?<!\p{L})[ъыь]/gu;
/** Hebrew, Greek and each Cyrillic encoding give only letters when read as another, but then too many of these. */
const RARE_LETTERS = /[йцшщъфэюЙЦШЩЪФЭЮξψζΞΨΖטזךץף]/gu;
const USUAL_RARE_SHARE = 0.12;
/** What a reading loses for being all capitals, which is how KOI8-R and windows-1251 read each other. */
const CAPITALS_PENALTY = 0.05;
/** The encodings that chardet knows by the name of a near twin. */
const TWINS: Readonly<Record<string, string>> = {
  'windows-1253': 'ISO-8859-7',
  'windows-1255': 'ISO-8859-8',
};
/** How much of a score a reading may lack, and still be among the best. */
const TOLERANCE = 0.02;
/** The lead in chardet's confidence, of 100, that outweighs being the likelier encoding. */
const LEAD = 5;
const SAMPLE_BYTES = 1 << 16;
const SEARCHED_BYTES = 1 << 26;

/** The cells that have bytes beyond ASCII, each once, since only those tell encodings apart. */
async function sampleOf(source: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const cells = new Set<string>();
  let [rest, size, searched] = ['', 0, 0];
  const take = (text: string): void => {
    for (const cell of /[\x80-\xff]/.test(text) ? text.split(/[\r\n\t,;"]/) : []) {
      if (size >= SAMPLE_BYTES || !/[\x80-\xff]/.test(cell) || cells.has(cell)) continue;
      cells.add(cell);
      size += cell.length;
    }
  };
  for await (const chunk of source) {
    const text = rest + Buffer.from(chunk).toString('latin1');
    const lineEnd = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    const end = text.length - lineEnd > SAMPLE_BYTES ? text.length : lineEnd;
    take(text.slice(0, end));
    rest = text.slice(end);
    searched += chunk.length;
    if (size >= SAMPLE_BYTES || (size && searched > SEARCHED_BYTES)) break;
  }
  take(rest);
  return Buffer.from(` ${[...cells].join(' ')} `, 'latin1');
}

/** 1 where all that is beyond ASCII belongs to one language and forms words, and less the further it is from that. */
function scoreOf(text: string, encoding: string): number {
  const characters = text.match(/\P{ASCII}/gu) ?? [];
  const others = characters.filter((character) => !SIGNS.test(character));
  const alphabets = ALPHABETS[encoding].map((letters) => new RegExp(`[${letters}]`, 'iu'));
  const native = Math.max(
    ...alphabets.map((letters) => others.filter((other) => letters.test(other)).length),
  );
  const foreign = others.filter((other) => !alphabets.some((letters) => letters.test(other))).length;
  const flaws = text.match(FLAWS)?.length ?? 0;
  // A list of names may mix the languages of one encoding.
  const mixed = others.length - native - foreign;
  const rarity = Math.max(0, (text.match(RARE_LETTERS)?.length ?? 0) / characters.length - USUAL_RARE_SHARE);
  const capitals =
    others.filter((other) => /[А-Я]/.test(other)).length * 2 > others.length ? CAPITALS_PENALTY : 0;
  return 1 - (mixed / 4 + foreign + flaws) / characters.length - rarity - capitals;
}

function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** An encoding, and a few words as it reads them. */
export interface EncodingGuess {
  readonly encoding: string;
  readonly words: readonly string[];
}

/** The likeliest encoding of a source that is not UTF-8. */
export async function guessEncoding(source: AsyncIterable<Uint8Array>): Promise<EncodingGuess> {
  const sample = await sampleOf(source);
  const opinions = analyse(sample).map(({ name, confidence }) => ({
    name,
    text: decoded(sample, name),
    confidence,
  }));
  const readings = Object.keys(ALPHABETS).flatMap((encoding) => {
    const text = decoded(sample, encoding);
    if (text === undefined) return [];
    const confidence =
      opinions.find((opinion) => opinion.text === text || opinion.name === TWINS[encoding])?.confidence ?? 0;
    return { encoding, text, confidence, score: scoreOf(text, encoding) };
  });
  const best = Math.max(...readings.map(({ score }) => score));
  const { encoding, text } = readings
    .filter(({ score }) => !(score < best - TOLERANCE))
    .reduce((chosen, other) => {
      const lead = other.confidence - chosen.confidence;
      return lead > LEAD || (lead === 0 && other.score > chosen.score) ? other : chosen;
    });
  const words = text.split(' ').filter((word) => /\P{ASCII}/u.test(word));
  return { encoding, words: [...new Set(words)].slice(0, 3).map((word) => word.slice(0, 20)) };
}
