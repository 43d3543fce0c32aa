import { parse } from 'tabulon';
import { model, ScratchProject } from './scratch-project.js';

let Tag: any;

beforeAll(() => {
  const project = new ScratchProject({
    'src/tag.ts': model(`
      export class Bracketed {
        parse(text: string): string { return '[' + text + ']'; }
        format(value: string): string { return value.slice(1, -1); }
      }
      @TabularRecord export class Tag {
        count!: number;
        @Converter(Bracketed) label!: string;
        @Converter(converters.uuid) id!: string | null;
      }`),
  });
  expect(project.diagnostics()).toEqual([]);
  ({ Tag } = project.load('src/generated/tabulon/index.ts'));
});

test("a string member's own converter parses an empty cell", () => {
  const tags = parse<any>(Tag, 'count,label,id\n1,,\n2,"",\n3,a,\n');
  expect(tags.map(({ label }) => label)).toEqual(['[]', '[]', '[a]']);
});

test('a nullable string whose converter has no empty value reads "" as null', () => {
  const tags = parse<any>(Tag, 'count,label,id\n1,a,""\n2,a,\n');
  expect(tags.map(({ id }) => id)).toEqual([null, null]);
});
