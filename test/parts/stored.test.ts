// Users store parts. Those in version-1.json must stay readable: never make that file again to mend this test.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { converters, defineRecord, tryParse } from 'tabulon';

const Booking = defineRecord({
  day: converters.date,
  payee: converters.string,
  amount: { converter: converters.float64, nullable: true },
  fee: converters.money(),
});
const text = `Account 7\r\n\r\nday;payee;amount;fee\r\n13.01.2024;"Café\r\nAnna";7,25;€1\r\n14.01.2024;Bo;0,5;€1\r\n01.02.2024;Zoë;1.234;€2\r\n02.02.2024;Al;;$2\r\nTotal\r\n`;
const sources = {
  'utf-8': Buffer.from(`\ufeff${text}`),
  'windows-1252': Buffer.from(text.replaceAll('€', '\x80'), 'latin1'),
};
const stored = JSON.parse(readFileSync(join(__dirname, 'version-1.json'), 'utf8'));

describe.each(Object.entries(sources))('in %s', (encoding, bytes) => {
  const { parts, checkpoint } = stored[encoding];
  const last = { day: new Date('2024-02-01'), payee: 'Zoë', amount: 1234, fee: '2' };
  const error = { code: 'INCONSISTENT_COLUMN', line: 8, record: 4 };

  test('stored parts of version 1 are read', () => {
    expect(parts.map((part) => tryParse(Booking, bytes, { part }))).toMatchObject([
      { records: [{ payee: 'Café\r\nAnna', amount: 7.25 }], errors: [] },
      { records: [{ payee: 'Bo' }], errors: [] },
      { records: [last], errors: [] },
      { records: [], errors: [error] },
    ]);
  });

  test('a stored checkpoint of version 1 is read', () => {
    expect(tryParse(Booking, bytes, { part: checkpoint })).toMatchObject({
      records: [last],
      errors: [error],
    });
  });
});
