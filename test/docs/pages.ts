import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const repository = join(__dirname, '../..');

const FENCE = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

export const read = (path: string): string => readFileSync(join(repository, path), 'utf8');

/** The pages of the manual, as paths from the root. */
export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs')).map((name) => `docs/${name}`),
].filter((path) => path.endsWith('.md') && existsSync(join(repository, path)));

/** The code under these headings, by page, needs drivers and servers, so test/services runs it. */
export const SERVER_SECTIONS = { 'docs/databases.md': '# Databases', 'docs/large-files.md': '## Machines' };

/** Whether what precedes a block ends within a page's section that needs servers. */
function needsServers(page: string, before: string): boolean {
  const heading: string | undefined = SERVER_SECTIONS[page];
  if (!heading) return false;
  const level = heading.indexOf(' ');
  return (
    before
      .replace(FENCE, '')
      .match(new RegExp(`^#{1,${level}} .*`, 'gm'))
      ?.at(-1) === heading
  );
}

/** A page's TypeScript blocks that need servers, or the others. `path` is the file that the first line names, if it does. */
export function blocksOf(
  page: string,
  withServers = false,
): { code: string; line: number; path: string | undefined }[] {
  const text = read(page);
  return [...text.matchAll(FENCE)]
    .filter(
      ({ 2: language, index }) =>
        language === 'ts' && needsServers(page, text.slice(0, index)) === withServers,
    )
    .map(({ 1: indent, 3: body, index }) => {
      const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
      return {
        code,
        line: text.slice(0, index).split('\n').length,
        path: /^\/\/ ([\w./-]+\.ts)\n/.exec(code)?.[1],
      };
    });
}

/** A page without its code blocks. */
export const proseOf = (page: string): string => read(page).replace(FENCE, '');
