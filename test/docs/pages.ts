import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const repository = join(__dirname, '../..');

const FENCE = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

export const read = (path: string): string => readFileSync(join(repository, path), 'utf8');

/** The pages of the manual, as paths from the root. */
export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((path) => path.endsWith('.md') && existsSync(join(repository, path)));

/** Their code needs drivers and a server, so test/services runs it. */
export const DATABASE_PAGES = ['docs/databases.md', 'docs/guide/load-a-database.md'];

export interface Block {
  language: string;
  code: string;
  line: number;
  /** The file that its first line names, if it does. */
  path: string | undefined;
  /** What it says that it prints: a line for each `// =>` comment. */
  promised: string[];
}

export function allBlocksOf(page: string): Block[] {
  const text = read(page);
  return [...text.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: body, index }) => {
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    return {
      language,
      code,
      line: text.slice(0, index).split('\n').length,
      path: /^\/\/ ([\w./-]+\.ts)\n/.exec(code)?.[1],
      promised: [...code.matchAll(/\/\/ =>(?: (.*))?$/gm)].map(([, text = '']) => text),
    };
  });
}

/** The blocks that form a page's project: all TypeScript, and the JavaScript that shows output. */
export const blocksOf = (page: string): Block[] =>
  allBlocksOf(page).filter(
    ({ language, promised }) => language === 'ts' || (language === 'js' && promised.length),
  );

/** A page without its code blocks. */
export const proseOf = (page: string): string => read(page).replace(FENCE, '');
