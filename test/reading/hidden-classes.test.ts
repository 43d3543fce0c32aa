import { model, ScratchProject } from '../codegen/scratch-project';
import { optimiserTrace } from '../support/optimiser-trace';

const MODEL = model(`@TabularRecord() export class Book { title!: string; price!: number; }`);

// Reads until the code is optimised, then once more after each of some full collections.
const MAIN = `
import { readRecords } from 'tabulon';
import { Book } from './generated/tabulon';
declare const gc: () => void;

function read(): WeakRef<object>[] {
  const bytes = new TextEncoder().encode('title,price\\n' + 'Emma,12.5\\n'.repeat(100000));
  let last: Book | undefined;
  for (const book of readRecords(Book, bytes)) last = book;
  return [new WeakRef(bytes), new WeakRef(last!)];
}
const references = [read(), read(), read()].flat();
setTimeout(() => {
  for (let turn = 0; turn < 4; turn++) gc();
  console.log('held:', references.filter((reference) => reference.deref()).length);
});
`;

test('a full collection takes the input and the records, and leaves the optimised code', () => {
  const options = { lib: ['es2022', 'dom', 'esnext.disposable'], rootDir: 'src', outDir: 'dist' };
  const project = new ScratchProject({ 'src/book.ts': MODEL, 'src/main.ts': MAIN }, options);
  expect(project.diagnostics()).toEqual([]);
  expect(project.compile()).toBe('');
  const trace = optimiserTrace(project.root, ['dist/main.js']);
  expect(trace).toContain('held: 0');
  expect(trace).toMatch(/completed.*readPlainRecord/);
  expect(trace).not.toMatch(/(?:readBook|readPlainRecord).*weak objects/);
});
