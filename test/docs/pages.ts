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

/** Its code needs drivers and a server, so test/services runs it. */
export const DATABASES_PAGE = 'docs/databases.md';

/** A page's TypeScript blocks. `path` is the file that the first line names, if it does. */
export function blocksOf(page: string): { code: string; line: number; path: string | undefined }[] {
  const text = read(page);
  return [...text.matchAll(FENCE)]
    .filter(([, , language]) => language === 'ts')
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
