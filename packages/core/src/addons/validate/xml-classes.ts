// The classes of characters that XML Schema's patterns name, each as what stands within a class of JavaScript's.

/** First and last code points, in pairs, ascending. */
type Ranges = readonly number[];

const SPACE: Ranges = [9, 10, 13, 13, 32, 32];
/** `NameStartChar` and `NameChar` of XML 1.0. Past U+2070 they are the same. */
const HIGH_NAME: Ranges = [
  0x2070, 0x218f, 0x2c00, 0x2fef, 0x3001, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfffd, 0x10000, 0xeffff,
];
const NAME_START: Ranges = [
  0x3a, 0x3a, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x2ff, 0x370, 0x37d, 0x37f,
  0x1fff, 0x200c, 0x200d,
].concat(HIGH_NAME);
const NAME: Ranges = [
  0x2d, 0x2e, 0x30, 0x3a, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a, 0xb7, 0xb7, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x37d,
  0x37f, 0x1fff, 0x200c, 0x200d, 0x203f, 0x2040,
].concat(HIGH_NAME);

/** JavaScript has no names for Unicode's blocks. These are the usual ones. */
const BLOCKS: Readonly<Record<string, Ranges>> = {
  IsBasicLatin: [0, 0x7f],
  'IsLatin-1Supplement': [0x80, 0xff],
  'IsLatinExtended-A': [0x100, 0x17f],
  'IsLatinExtended-B': [0x180, 0x24f],
  IsGreek: [0x370, 0x3ff],
  IsCyrillic: [0x400, 0x4ff],
  IsHebrew: [0x590, 0x5ff],
  IsArabic: [0x600, 0x6ff],
  IsDevanagari: [0x900, 0x97f],
  IsThai: [0xe00, 0xe7f],
  IsLatinExtendedAdditional: [0x1e00, 0x1eff],
  IsHiragana: [0x3040, 0x309f],
  IsKatakana: [0x30a0, 0x30ff],
  IsCJKUnifiedIdeographs: [0x4e00, 0x9fff],
  IsHangulSyllables: [0xac00, 0xd7af],
};

export const codePoint = (code: number): string => `\\u{${code.toString(16)}}`;

function spell(ranges: Ranges, isNegated: boolean): string {
  const edges = isNegated ? [0, ...ranges.map((code, at) => code + (at % 2 ? 1 : -1)), 0x10ffff] : ranges;
  let source = '';
  for (let at = 0; at < edges.length; at += 2)
    if (edges[at] <= edges[at + 1]) source += `${codePoint(edges[at])}-${codePoint(edges[at + 1])}`;
  return source;
}

const BY_LETTER: Readonly<Record<string, string>> = {
  d: '\\p{Nd}',
  D: '\\P{Nd}',
  w: '\\p{L}\\p{M}\\p{N}\\p{S}',
  W: '\\p{P}\\p{Z}\\p{C}',
  s: spell(SPACE, false),
  S: spell(SPACE, true),
  i: spell(NAME_START, false),
  I: spell(NAME_START, true),
  c: spell(NAME, false),
  C: spell(NAME, true),
};

export const isClassEscape = (token: string): boolean => /^\\(?:[dwsic]$|p\{)/i.test(token);

/** Gives `undefined` for a block that is not known here. */
export function classOf(escape: string): string | undefined {
  if (escape.length === 2) return BY_LETTER[escape[1]];
  const name = escape.slice(3, -1);
  if (!name.startsWith('Is')) return escape;
  return BLOCKS[name] && spell(BLOCKS[name], escape[1] === 'P');
}
