import { TabularError } from '../errors/tabular-error.js';
import type { Landing } from '../options/part.js';
import { encodingName } from '../options/settings.js';
import { concat, Utf8Tally } from '../text/utf8.js';
import { CodePage } from './code-page.js';
import { Iso2022JpDecoder } from './iso-2022-jp.js';
import { LegacyDecoder } from './legacy-decoder.js';
import { StrayUtf8 } from './stray-utf8.js';

const NOTHING = /* @__PURE__ */ new Uint8Array(0);
const UTF_32 = 'the byte-order mark says UTF-32, which is not read; save the file as UTF-8';
const ANY = -1;
/** How input may start, with its encoding, or else with why it is not read. */
const MARKS: readonly (readonly [string, readonly number[]])[] = [
  [UTF_32, [0xff, 0xfe, 0, 0]],
  [UTF_32, [0, 0, 0xfe, 0xff]],
  ['it looks like gzip: unpack it first, or set decompress: true', [0x1f, 0x8b]],
  ['it looks like a zip archive or a workbook: save it as CSV', [0x50, 0x4b, 3, 4]],
  ['it is packed with zstd: unpack it first', [0x28, 0xb5, 0x2f, 0xfd]],
  ['it is packed with xz: unpack it first', [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0]],
  ['it is packed with bzip2: unpack it first', [0x42, 0x5a, 0x68, ANY, 0x31, 0x41, 0x59, 0x26, 0x53, 0x59]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
/** `fallbackEncoding` is settled once valid or invalid runs lead by this many, or after `TRIAL_BYTES`. */
const DECISIVE_LEAD = 8;
const TRIAL_BYTES = 1 << 16;

/**
 * Turns input bytes into UTF-8, or into text, whatever their encoding and however they are cut.
 * What cannot be decoded becomes an unpaired surrogate, or stays invalid UTF-8, and is refused
 * with its record.
 */
export class Decoder {
  encoding: string;
  /** The length of the byte-order mark; -1 until enough input has come to tell. */
  markLength = -1;
  /** How many bytes came before the first that a fallback encoding would change. */
  plainBytes = 0;
  /** Bytes that cannot be decoded until more follow. */
  private held: Uint8Array = NOTHING;
  private legacy: LegacyDecoder | Iso2022JpDecoder | undefined;
  private hasFallenBack = false;
  private lastPlainByte = 0;

  /** The trial of `fallback`: the input from its first byte past ASCII, and how it fares as UTF-8. */
  private trial: Uint8Array | undefined;
  private trialSize = 0;
  private readonly tally = new Utf8Tally();

  constructor(
    label: string | undefined,
    private fallback: string | undefined,
  ) {
    this.encoding = label ? encodingName(label)! : 'utf-8';
    this.fallback &&= encodingName(this.fallback);
  }

  /** What to do about input that an encoding other than UTF-8 has refused. */
  get advice(): string {
    if (this.encoding === 'big5')
      return "check the encoding option; if the file has Hong Kong's characters, which Node lacks, convert it to UTF-8";
    return this.hasFallenBack
      ? 'the line may be UTF-8: correct it if so, or else give the right encoding in place of fallbackEncoding'
      : 'check the encoding option';
  }

  /** How to go on from `offset`, where this is the UTF-8 of a line's start. */
  landingAt(offset: number): Landing {
    const { encoding, markLength, plainBytes } = this;
    return { offset, encoding, markLength, plainBytes, isOnTrial: !!this.fallback };
  }

  land({ offset, encoding, markLength, plainBytes, isOnTrial }: Landing): void {
    this.hasFallenBack = !markLength && encoding !== this.encoding;
    this.encoding = encoding;
    this.markLength = markLength;
    this.plainBytes = isOnTrial ? offset : plainBytes;
    if (!isOnTrial) this.fallback = undefined;
  }

  /** Bytes in the result are valid until the next call. */
  decode(bytes: Uint8Array, final: boolean): Uint8Array | string {
    if (this.held.length) bytes = concat(this.held, bytes);
    this.held = NOTHING;
    if (this.markLength < 0) {
      const mark = MARKS.find(([, expected]) =>
        expected.every((byte, at) => (at < bytes.length ? bytes[at] === byte || byte === ANY : !final)),
      );
      const whole = mark && mark[1].length <= bytes.length;
      if (mark && !whole) return this.hold(bytes, 0);
      if (mark && !mark[0].startsWith('utf-'))
        throw new TabularError('INVALID_ENCODING', mark[0], { line: 1 });
      this.markLength = whole ? mark[1].length : 0;
      if (whole) {
        this.encoding = mark[0];
        this.fallback = undefined;
        bytes = bytes.subarray(this.markLength);
      }
    }
    if (this.fallback) bytes = this.judge(bytes, final);
    if (this.encoding === 'utf-8') return bytes;
    if (this.encoding.startsWith('utf-16')) return this.decodeUtf16(bytes, final);
    return (this.legacy ??= this.openLegacy()).decode(bytes, final);
  }

  private openLegacy(): LegacyDecoder | Iso2022JpDecoder {
    if (this.encoding === 'iso-2022-jp') return new Iso2022JpDecoder();
    const page = new CodePage(this.encoding);
    return new LegacyDecoder(page, this.hasFallenBack ? new StrayUtf8(page) : undefined, this.lastPlainByte);
  }

  private hold(bytes: Uint8Array, from: number): string {
    this.held = Uint8Array.from(bytes.subarray(from));
    return '';
  }

  /** TextDecoder would turn an unpaired surrogate into U+FFFD, which the input may also hold in its own right. */
  private decodeUtf16(bytes: Uint8Array, final: boolean): string {
    const high = this.encoding === 'utf-16le' ? 1 : 0;
    const even = bytes.length & ~1;
    let text = '';
    for (let at = 0; at < even;) {
      const units: number[] = [];
      for (const end = Math.min(even, at + 8192); at < end; at += 2)
        units.push((bytes[at + high] << 8) | bytes[at + 1 - high]);
      text += String.fromCharCode(...units);
    }
    if (even === bytes.length) return text;
    return text + (final ? '\ud800' : this.hold(bytes, even));
  }

  /**
   * Passes ASCII on, and keeps what follows until it is clear whether it is UTF-8. One invalid byte does not settle
   * that: in a file that is otherwise UTF-8, the fallback would garble every other letter.
   */
  private judge(bytes: Uint8Array, final: boolean): Uint8Array {
    let ascii = 0;
    if (!this.trial) {
      // All of iso-2022-jp is ASCII, so there it is an escape that tells.
      const shift = this.fallback === 'iso-2022-jp' ? 0x1b : 0x80;
      while (ascii < bytes.length && bytes[ascii] < 0x80 && bytes[ascii] !== shift) ascii++;
      this.plainBytes += ascii;
      if (ascii) this.lastPlainByte = bytes[ascii - 1];
      if (ascii === bytes.length) return bytes;
    }
    const trial = (this.trial ??= new Uint8Array(TRIAL_BYTES));
    const taken = Math.min(bytes.length - ascii, TRIAL_BYTES - this.trialSize);
    const before = this.trialSize;
    trial.set(bytes.subarray(ascii, ascii + taken), before);
    this.trialSize += taken;

    const { tally } = this;
    const isShifted = trial[0] < 0x80;
    const lead = isShifted ? -1 : tally.advance(trial, this.trialSize, final, DECISIVE_LEAD);
    if (!isShifted && !final && this.trialSize < TRIAL_BYTES && Math.abs(tally.lead) < DECISIVE_LEAD)
      return bytes.subarray(0, ascii);

    this.hasFallenBack = lead < 0;
    if (this.hasFallenBack) this.encoding = this.fallback!;
    this.fallback = this.trial = undefined;
    return concat(trial.subarray(0, before), bytes);
  }
}
