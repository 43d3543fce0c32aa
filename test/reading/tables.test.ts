// Finding the table without a model, and the advice for rows that do not fit it.
import { converters, defineRecord, handlers, inferDialect, parse, readRecords, tryParse } from 'tabulon';
import { validate } from 'tabulon/validate';
import { errorOf } from '../support/io';
import { Person, read, User } from '../support/models';

const keysOf = (text, options = {}) =>
  Object.keys(read(handlers.object(), text, options).records[0] ?? {}).join('|');

describe('the delimiter', () => {
  test.each([
    ['# export\n# version 2\n# do not edit\nid,name\n1,Al\n', ','],
    ['# a; b; c\n# d; e; f\n# g; h; i\nid,name\n1,Al\n', ','],
    ['# one, two\n# three, four\nid\tname\n1\tAl\n', '\t'],
    [
      'This report is final.\nIt lists the staff.\nAsk before you share it.\nThank you.\nid,name\n1,Al\n',
      ',',
    ],
    ['Staff, pay and rank\nid;name\n1;Al\n2;Bo\n', ';'],
    ['code,label\nA1,Sum; Men; Old\nA2,Sum; Men; Young\nA3,Sum; Women; Old\n', ','],
    ['code,label\nA1,a;b;c\nA2,d;e;f\nA3,g;h;i\n', ','],
    ['code;label\nA1;a,b,c\nA2;d,e,f\nA3;g,h,i\n', ';'],
    ['id,name;\n1,Al;\n2,Bo;\n', ','],
    ['id\tname;\n1\tAl;\n2\tBo;\n', '\t'],
    ['id;price\n1;7,25\n2;8,50\n', ';'],
  ])('of %j', (text, delimiter) => {
    expect(inferDialect(text).delimiter).toBe(delimiter);
    expect(Object.keys(read(handlers.object(), text).records.at(-1))[0]).toMatch(/^(id|code)$/);
  });

  test.each<[string, object, string[]]>([
    ['id#name\n1#Al\n2#Bo, Cy\n', { delimiter: '#' }, ['2', 'Bo, Cy']],
    [
      'name  city  zip\nAlice Ely   123\n  Bo  Rye     4 \n',
      { delimiter: ' ', mergeDelimiters: true },
      ['Bo', 'Rye', '4'],
    ],
    ['a b c\n1  3\n4 5 6\n7  9\n', { delimiter: ' ' }, ['7', '', '9']],
    ['1 2.5\n2 3.5\n', { delimiter: ' ' }, ['2', '3.5']],
    ['http://a.example/#x\nhttp://b.example/#y\n', { delimiter: ',' }, ['http://b.example/#y']],
    ['name\nAl B Cox\nBo D Eve\nCy F Gow\n', { delimiter: ',' }, ['Cy F Gow']],
    ['Issue #1\nIssue #2\n', { delimiter: ',' }, ['Issue #2']],
  ])('of %j, where it is rare', (text, dialect, last) => {
    expect(inferDialect(text)).toMatchObject(dialect);
    expect(read(handlers.array(), text, inferDialect(text)).records.at(-1)).toEqual(last);
  });

  test('takes the space that follows every one', () => {
    expect(read(handlers.array(), 'name, city\nAl, "Leeds, UK"\n').records).toEqual([
      ['name', 'city'],
      ['Al', 'Leeds, UK'],
    ]);
    expect(read(handlers.array(), 'a, b\nc,d\n').records[0]).toEqual(['a', ' b']);
  });
});

describe('the header', () => {
  test.each([
    ['Spend report,,\nname,dept,sum\nAl,IT,5\n', 1],
    ['Spend report,,\nMarch,,\n,,\nname,dept,sum\nAl,IT,five\n', 3],
    ['"Spend over 500, March",,\nname,dept,sum\nAl,IT,5\n', 1],
    ['Report\nname,dept,sum\nAl,IT,5\n', 1],
    ['Spend report\nname;dept;sum\nAl;IT;five\n', 1],
    ['Exported,2024-04-01\nBy,Al\n\nname,dept,sum\nAl,IT,5\n', 2],
    ['# made by Al, for Bo, in May\nname,dept,sum\nAl,IT,5\n', 1],
    ['#Station:,Ely\n#Unit:,mm\nname,dept,sum\nAl,IT,5\n', 2],
    [',Spend over 25k,\n,,\nname,dept,sum\nAl,IT,5\n', 2],
    [`${'# note\n'.repeat(300)}name,dept,sum\nAl,IT,5\n`, 300],
    ['// note\nname\tdept\tsum\nAl\tIT\t5\n', 1],
  ])('is below the titles of %j', (text, titles) => {
    expect(keysOf(text)).toBe('name|dept|sum');
    expect(read(handlers.object(), text)).toMatchObject({
      records: { length: 1 },
      errors: [],
      warnings: { length: titles },
    });
  });

  test.each([
    [',a,b\nx,y,z\n1,2,3\n', '|a|b'],
    ['a,\nx,y\nz,w\n', 'a|'],
    ['a,\nx,1\ny,2\n', 'a|'],
    ['name,,\nAl,x,y\nBo,z,w\n', 'name||column 3'],
    ['name,,\nAl,,\nBo,,\nCy,vip,call\nDi,,\n', 'name'],
    [`name,city,,\n${'Al,5,,\n'.repeat(20)}Cy,Z,vip,call back\nDi,6,,\n`, 'name|city'],
    ['Entity,,,Amount\nHMT,IT,Acme,n/a\nHMT,IT,Acme,5\n', 'Entity||column 3|Amount'],
    ['# Name, City\nAl,X\nBo,Y\n', '# Name|City'],
    ['% done," note"\nall,x\nhalf,5\n', '% done| note'],
    ['a,,\nAl,IT,5\n', 'a||column 3'],
    ['#id,name\nx,Al\n2,Bo\n', '#id|name'],
    ['# id,name\n1,Al\n', '# id|name'],
    ['#,name\nx,Al\n', '#|name'],
    ['# note\n#id,name\n1,Al\n', '#id|name'],
    ['#colour,name\n#f00,red\nblue,sky\n', '#colour|name'],
    ['a,b\n\nx,y\n', 'a|b'],
    ['full name\nAda Field\nMarsh, Bo\nCy Wood\n', 'full name'],
  ])('stays the first line of %j', (text, keys) => expect(keysOf(text)).toBe(keys));

  test.each(['Report,\nid,name\n1,X\n', 'Account,123\n\nid,name\n1,X\n', '#Unit:,mm\nid,name\n1,X\n'])(
    'of two columns is told by the values below it: %j',
    (text) => expect(keysOf(text)).toBe('id|name'),
  );

  test.each([
    ['Full name\nSmith,John\nDoe,Jane\n', 'LONG_ROW 2'],
    ['first name,last name\nAl,Bo,x,y\nC,D,z,w\n', 'LONG_ROW 2'],
    ['"sex","city"\n\n"a","m","X"\n"b","f","Y"\n', 'LONG_ROW 3'],
    ['Entity;Date;Amount\nNil return\n', 'SHORT_ROW 2'],
  ])('is not given up for rows of text that do not fit it: %j', (text, error) => {
    expect(read(handlers.object(), text)).toMatchObject({ records: [], errors: { 0: error } });
  });

  test.each(['#,name\n1,X\n', ',name\n1,X\n', 'name, city\nAl, Ely\n'])(
    'keeps no record waiting: %j',
    (text) => {
      let pulls = 0;
      const source = { [Symbol.iterator]: () => ({ next: () => ({ done: pulls++ > 0, value: text }) }) };
      readRecords(handlers.object(), source)[Symbol.iterator]().next();
      expect(pulls).toBe(1);
    },
  );

  test('is where skipLines says', () => {
    expect(keysOf('Spend report,,\nname,dept,sum\n', { skipLines: 0 })).toBe('Spend report||column 3');
  });
});

describe('empty cells past the end of the header', () => {
  test.each(['a,b\n1,2,\n3,4,\n', 'a,b\n1,2,,\n,,,\n3,4,,\n'])(
    'make no column where every row has them: %j',
    async (text) => {
      const { records, warnings } = tryParse(handlers.object(), text);
      expect([records[0], records.at(-1)]).toEqual([
        { a: '1', b: '2' },
        { a: '3', b: '4' },
      ]);
      expect(warnings.map(({ code }) => code)).toEqual(['DETECTED_DIALECT']);
      for (const type of [undefined, handlers.object()])
        expect((await validate(text, { type })).findings[0]).toMatchObject({
          code: 'LONG_ROW',
          severity: 'error',
        });
    },
  );

  test.each([
    ['a,b\n1,2\n3,4,\n', ['LONG_ROW 3']],
    ['a,b\n1,2,\n3,4\n', ['LONG_ROW 2']],
    ['a,b\n1,2,\n', ['LONG_ROW 2']],
    ['a,b\n1,2,\n3,4,\n5,6,,\n7,8,\n', ['LONG_ROW 4']],
    ['a,b,c\n1,2\n3,4\n', ['SHORT_ROW 2', 'SHORT_ROW 3']],
  ])('and other rows of the wrong width are errors: %j', (text, errors) => {
    expect(read(handlers.object(), text).errors).toEqual(errors);
  });

  test('hide no value further on', () => {
    const result = read(User, `id,name\n${'1,a,\n'.repeat(20_000)}2,b,c\n3,d,\n`);
    expect(result).toMatchObject({ records: { length: 20_001 }, errors: ['LONG_ROW 20002'] });
  });
});

describe('advice on the width of a row works', () => {
  const { string, int32 } = converters;
  const Note = defineRecord({ id: string, name: string, note: string });
  const adviceOn = (type, text) => errorOf(() => parse(type, text)).reason.replace(/^.*?; /, '');

  test("for R's row names", () => {
    const text = '"name","city"\n"1","Al","Ely"\n"2","Bo","Rye"\n';
    expect(adviceOn(Person, text)).toBe(
      'quote any cell that holds the delimiter; if each row starts with its name, as R writes them, add a name at the start of the header',
    );
    expect(adviceOn(Person, '"name","city"\n"1","Al","Ely"\n')).toBe(adviceOn(Person, text));
    expect(parse(Person, `"row",${text}`)[1]).toEqual({ name: 'Bo', city: 'Rye' });
  });

  test.each(['Total: 2', 'Total,2', '(2 rows)', 'Generated by the shop', '-- end --', 'Fin'])(
    'for the footer %j',
    (footer) => {
      const text = `id,name,note\nA1,a,x\nA2,b,y\n${footer}\n`;
      expect(adviceOn(Note, text)).toBe(
        'if it is a footer, set skipFooter; if it is a note or a subtotal, remove it or use skipRow; else add the missing ones',
      );
      expect(parse(Note, text, { skipFooter: 1 }).map(({ id }) => id)).toEqual(['A1', 'A2']);
    },
  );

  test('for a title that looks like the header of one column', () => {
    const text = 'Title\nname,city\nAl,X\n';
    expect(adviceOn(handlers.object(), text)).toContain('if the first line is a title, set skipLines: 1');
    expect(parse(handlers.object(), text, { skipLines: 1 })).toEqual([{ name: 'Al', city: 'X' }]);
  });

  test('for a row that lacks its last cells', () => {
    const text = 'id,name,note\n1,a,x\n2,b\n';
    expect(adviceOn(Note, text)).toBe(
      "add the missing ones, or set shortRows: 'pad'; if it is a footer, set skipFooter",
    );
    expect(parse(Note, text, { shortRows: 'pad' })[1]).toEqual({ id: '2', name: 'b', note: '' });
  });

  test('for a row with a cell too many', () => {
    const type = defineRecord({ id: int32, name: string });
    expect(adviceOn(type, 'id,name\n1,a\n2,b,c\n')).toBe(
      "quote any cell that holds the delimiter, or set longRows: 'truncate'",
    );
    expect(parse(type, 'id,name\n1,a\n2,"b,c"\n')[1].name).toBe('b,c');
    expect(parse(type, 'id,name\n1,a\n2,b,c\n', { longRows: 'truncate' })[1]).toEqual({ id: 2, name: 'b' });
  });
});
