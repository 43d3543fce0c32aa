import { handlers, parse, readRecords, TabularPushParser, TabularReader, tryParse } from 'tabulon';
import { Table } from 'tabulon/table';
import { bytesOf, chunksOf, errorOf } from '../support/io';
import { Item, read, User } from '../support/models';

const users = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];
const clean = { records: users, errors: [], warnings: [] };

describe('skipFooter', () => {
  test.each(['Total,2', 'Grand total:,', 'Total,1,234.50', 'Printed: Mar 1, 2024, by Al'])(
    'is named for the last line %s',
    (footer) => {
      const text = `id,name\n1,a\n2,b\n${footer}\n`;
      expect(errorOf(() => parse(User, text)).message).toMatch(/set skipFooter or use skipRow$/);
      expect(parse(User, text, { skipFooter: 1 })).toHaveLength(2);
    },
  );

  test.each<[string, object]>([
    ['Total: 2\n', {}],
    ['Total: 2', {}],
    ['3,c\r\n\r\n  \n,\n\x1a', {}],
    ['Total,2\n"",""\n', {}],
    ['"never closed\n', {}],
    ['\nTotal,2,more\n\nPrinted; today; by; Al\n', { skipFooter: 2 }],
    ['Total\n# note\n', { comment: '#' }],
  ])('leaves out %j', (footer, options) => {
    expect(read(User, `id,name\n1,a\n2,b\n${footer}`, { skipFooter: 1, ...options })).toEqual(clean);
  });

  test('follows a line terminator, and minds no encoding', () => {
    expect(read(User, 'id,name~~1,a~~2,b~~To\ntal~~', { skipFooter: 1, lineTerminator: '~~' })).toEqual(
      clean,
    );
    expect(parse(User, Buffer.from('id,name\n1,a\n2,b\n\xa3 2\n', 'latin1'), { skipFooter: 1 })).toEqual(
      users,
    );
  });

  test('keeps the footer from settling a column', () => {
    expect(read(Item, 'name,price\na,1.234\nTotal,"1,5"\n', { skipFooter: 1 }).records).toEqual([
      { name: 'a', price: 1.234 },
    ]);
  });

  test('holds back only that many lines', () => {
    let pulled = 0;
    function* source() {
      yield 'id,name\n';
      for (; pulled < 50_000; pulled++) yield `${pulled},a\n`;
    }
    let count = 0;
    for (const { id } of readRecords(User, source(), { skipFooter: 3 })) {
      if (pulled - id !== 3) throw new Error(`record ${id} came after line ${pulled}`);
      count++;
    }
    expect(count).toBe(49_997);
  });

  test('holds no more than the limits allow', () => {
    const text = `id,name\n1,a\n${'x'.repeat(1 << 18)}`;
    expect(errorOf(() => parse(User, text, { skipFooter: 1, limits: { recordBytes: 100 } })).code).toBe(
      'LIMIT_EXCEEDED',
    );
  });
});

describe('skipRow', () => {
  const skipRow = ([first]) => !/^\d|^id$/.test(first);
  const text = 'id,name\nNorth\n1,a\nSum,1,2,3\n"South" (all)\n2,b\nSum,x\n';

  test('leaves rows out before their shape is judged, and does not count them', () => {
    expect(read(User, text, { skipRow })).toEqual(clean);
    expect(read(User, text, { skipRow, skip: 1 }).records).toEqual([users[1]]);
    expect(Table.parse(text, { skipRow }).rowCount).toBe(2);
  });

  test('is refused where it is async, as a promise would leave out every row', () => {
    const options = { skipRow: async () => false };
    expect(errorOf(() => parse(User, text, options)).code).toBe('INVALID_OPTION');
    expect(errorOf(() => parse('a;b\n1;2\n', options)).code).toBe('INVALID_OPTION');
  });

  test('keeps them from settling a column', () => {
    const { records } = read(Item, 'name,price\na,1.234\nSum,"1,5"\n', {
      skipRow: ([name]) => name === 'Sum',
    });
    expect(records).toEqual([{ name: 'a', price: 1.234 }]);
  });

  test('serves the field level', () => {
    const reader = new TabularReader(`${text}End\n`, { skipRow, skipFooter: 1 });
    const lines: number[] = [];
    while (reader.nextRecord()) lines.push(reader.line);
    const parser = new TabularPushParser({ field() {}, endRecord: (line) => lines.push(line) }, { skipRow });
    parser.push(text);
    parser.end();
    expect(lines).toEqual([1, 3, 6, 1, 3, 6]);
  });
});

describe('limits.inputBytes', () => {
  const text = 'id,name\n1,é\n2,b\n3,c\n';

  test.each([text, bytesOf(text), [...chunksOf(bytesOf(text), [1])]].map((source) => [source]))(
    'ends the reading after the records within it: %#',
    (source) => {
      const { records, errors } = tryParse(User, source, { limits: { inputBytes: 19 } });
      expect([records.length, errors.map(({ message }) => message)]).toEqual([
        2,
        ['the input has more than 19 bytes; raise limits.inputBytes if that is intended'],
      ]);
      expect(parse(User, source, { limits: { inputBytes: 21 } })).toHaveLength(3);
    },
  );

  test('bounds a push parser', () => {
    const parser = new TabularPushParser({ field() {} }, { limits: { inputBytes: 5 } });
    expect(errorOf(() => parser.push(text)).code).toBe('LIMIT_EXCEEDED');
  });
});

test('parse needs no type', () => {
  for (const source of ['a;b\n1;2\n', bytesOf('a;b\n1;2\n'), ['a;b\n', '1;2\n']])
    expect(parse(source)).toEqual([{ a: '1', b: '2' }]);
  expect(parse('a|b\n1|2\nend\n', { skipFooter: 1 })).toEqual(parse(handlers.object(), 'a|b\n1|2\n'));
});
