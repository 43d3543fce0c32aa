/** How a legacy encoding is cut into characters, and where Node's tables, which are ICU's, depart from WHATWG's. */
interface Rules {
  /** The bytes of the character that starts with these two. Default: 1. */
  length?(lead: number, next: number): number;
  /** What the platform gives for bytes that spell something else, or nothing. */
  readonly misreadings?: RegExp;
  /** The text for a character's bytes, taken as one number, where the platform's is not to be used. `''` is none. */
  own?(code: number, page: CodePage): string | undefined;
}

/** ICU passes an unknown lead byte on as a control, and puts what it lacks in the private use area. */
const CONTROL_OR_PRIVATE = /[\0-\x9f\ue000-\uf8ff]/;

const RULES: Readonly<Record<string, Rules>> = {
  big5: { length: () => 2, misreadings: CONTROL_OR_PRIVATE, own: (code) => ({ 0xf9fe: '￭' })[code] },
  'euc-jp': {
    length: (lead) => (lead === 0x8f ? 3 : 2),
    misreadings: CONTROL_OR_PRIVATE,
    // IBM's additions.
    own: (code) => (code >= 0x8fee00 || (code >= 0x8ee0 && code <= 0x8eff) ? '' : undefined),
  },
  'euc-kr': {
    length: () => 2,
    misreadings: CONTROL_OR_PRIVATE,
    own: (code, page) => ({ 0xa2e6: '€', 0xa2e7: '®' })[code] ?? addedHangul(code >> 8, code & 0xff, page),
  },
  gb18030: {
    length(lead, next) {
      if (lead === 0x80 || lead === 0xff) return 1;
      return next >= 0x30 && next <= 0x39 ? 4 : 2;
    },
    own: (code) => ({ 0x8431a437: '\ufffd' })[code],
  },
  'koi8-u': { own: (code) => ({ 0xae: 'ў', 0xbe: 'Ў' })[code] },
  shift_jis: { length: (lead) => ((lead > 0x80 && lead < 0xa0) || (lead >= 0xe0 && lead < 0xfd) ? 2 : 1) },
  'windows-874': { misreadings: /[\ue000-\uf8ff]/ },
  'windows-1253': { misreadings: /ª/ },
  'windows-1255': { own: (code) => ({ 0xca: '\u05ba' })[code] },
};

let missingSyllables: string | undefined;

/** The Hangul syllables that KS X 1001 lacks, in Unicode's order. */
function findMissingSyllables(page: CodePage): string {
  const present = new Set<string>();
  for (let lead = 0xb0; lead <= 0xc8; lead++)
    for (let trail = 0xa1; trail <= 0xfe; trail++) present.add(page.textOf(Uint8Array.of(lead, trail)));
  return Array.from({ length: 11172 }, (_, index) => String.fromCharCode(0xac00 + index))
    .filter((syllable) => !present.has(syllable))
    .join('');
}

/** Windows lays the missing syllables out in the pairs that KS X 1001 leaves free: trails A-Z, a-z and from 0x81. */
function addedHangul(lead: number, trail: number, page: CodePage): string | undefined {
  if (lead < 0x81 || (lead > 0xa0 && trail > 0xa0)) return undefined;
  let column: number;
  if (trail >= 0x41 && trail <= 0x5a) column = trail - 0x41;
  else if (trail >= 0x61 && trail <= 0x7a) column = trail - 0x61 + 26;
  else if (trail >= 0x81 && trail <= 0xfe) column = trail - 0x81 + 52;
  else return undefined;
  const rowStart = lead <= 0xa0 ? (lead - 0x81) * 178 : 32 * 178 + (lead - 0xa1) * 84;
  return (missingSyllables ??= findMissingSyllables(page))[rowStart + column];
}

/** The characters past ASCII of a legacy encoding that has no shift states: as WHATWG defines them, or not at all. */
export class CodePage {
  readonly isSingleByte: boolean;
  private readonly rules: Rules;
  private readonly platform: TextDecoder;

  constructor(encoding: string) {
    // WHATWG decodes the two alike. Node 20 has an older table for gbk.
    const name = encoding === 'gbk' ? 'gb18030' : encoding;
    this.rules = RULES[name] ?? {};
    this.isSingleByte = !this.rules.length;
    this.platform = new TextDecoder(name);
  }

  lengthAt(bytes: Uint8Array, at: number): number {
    return this.rules.length?.(bytes[at], bytes[at + 1]) ?? 1;
  }

  /** The text for the bytes of one character, or `''` if they spell none. */
  textOf(character: Uint8Array): string {
    const code = character.reduce((high, byte) => high * 256 + byte);
    const own = this.rules.own?.(code, this);
    if (own !== undefined) return own;
    // Unless it streams, Node 20 decodes windows-1252 as Latin-1.
    const text = this.platform.decode(character, { stream: this.isSingleByte });
    return text.includes('\ufffd') || this.rules.misreadings?.test(text) ? '' : text;
  }
}
