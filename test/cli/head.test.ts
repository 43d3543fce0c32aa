import { tabulon } from './run-command.js';

const head = (input: string | Buffer, ...flags: string[]) => tabulon(['head', '-', ...flags], { input });

test('the first rows are a table, with what was detected', () => {
  const { status, stdout } = head(
    'Orders\n\nno;city;total\n1;東京;7,25\n2;"a\nb\x1b";120,00\n3;Ely;1\n',
    '-n',
    '2',
  );
  expect([status, stdout]).toEqual([
    0,
    `no  city        total
──  ─────────  ──────
 1  東京         7,25
 2  a↵b\\u001b  120,00

2 rows of 3 columns, encoding utf-8, delimiter ";"
The header was found on line 3.
`,
  ]);
});

test('--json prints a record on each line, and loses no cell', () => {
  expect(head('a,a,,2024\nx,y,z,w\n"p\nq",,,\n', '--json').stdout).toBe(
    '{"a":"x","a_2":"y","column_3":"z","2024":"w"}\n{"a":"p\\nq","a_2":"","column_3":"","2024":""}\n',
  );
  expect(head('1,2\n3,4\n', '--json').stdout).toBe('["1","2"]\n["3","4"]\n');
  expect(head(`a,b\n${'x,1\n'.repeat(100_000)}`, '--json').stdout).toBe('{"a":"x","b":"1"}\n'.repeat(10));
});

test('a guess at the encoding is told apart from the records', () => {
  const { stdout, stderr } = head(Buffer.from('a,b\ncaf\xe9,1\n', 'latin1'), '--json');
  expect(stdout).toBe('{"a":"café","b":"1"}\n');
  expect(stderr).toMatch(/^note: .*windows-1252 is a guess.*café/);
});

test('the rows before a fault are shown', () => {
  const { status, stdout, stderr } = head('a,b\nx,1\n"y,2\n', '--json');
  expect([status, stdout]).toEqual([1, '{"a":"x","b":"1"}\n']);
  expect(stderr).toContain('line 3');
});

test('misuse has the status 2', () => {
  expect(tabulon(['head', 'none.csv']).status).toBe(2);
  expect(head('a', '--rows', 'many').status).toBe(2);
});
