import { handlers, tryParse } from 'tabulon';
import { useShortStacks } from '../support/stacks';

useShortStacks();

/** The first and the last byte of each range that UTF-8 tells apart. */
const LEADS = [
  0x80, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xec, 0xed, 0xee, 0xef, 0xf0, 0xf1, 0xf3, 0xf4, 0xf5, 0xff,
];
const SECONDS = [0x7e, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2, 0xe1];
const TAILS = [[], [0x80], [0xc2], [0x7e, 0x80], [0xbf, 0x80], [0xbf, 0xc2], [0x80, 0x80, 0x80]];

const strict = new TextDecoder('utf-8', { fatal: true });

function decoded(bytes: Uint8Array): string[][] {
  try {
    return [[strict.decode(bytes)]];
  } catch {
    return [];
  }
}

test.each([1, 14, 15, 61, 62, 63])(
  'the bytes after %i others are read just where they are UTF-8',
  (count) => {
    const before = new Array<number>(count).fill(0x61);
    for (const lead of LEADS) {
      for (const rest of [[], ...SECONDS.flatMap((second) => TAILS.map((tail) => [second, ...tail]))]) {
        const line = Uint8Array.from([...before, lead, ...rest]);
        const options = { delimiter: ',', header: false, encoding: 'utf-8' } as const;
        const { records } = tryParse(handlers.array(), Uint8Array.from([...line, 0x0a]), options);
        expect([line, records]).toEqual([line, decoded(line)]);
      }
    }
  },
);
