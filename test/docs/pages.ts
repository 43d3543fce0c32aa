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

/** The code under these headings, by page, needs drivers and servers, so test/services runs it. */
export const SERVER_SECTIONS = {
  'docs/databases.md': '# Databases',
  'docs/large-files.md': '## Machines',
  'docs/guide/load-a-database.md': '# Load a database',
};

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

export interface Block {
  language: string;
  code: string;
  line: number;
  /** The file that its first line names, if it does. */
  path: string | undefined;
  /** What it says that it prints: a line for each `// =>` comment. */
  promised: string[];
  needsServers: boolean;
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
      needsServers: needsServers(page, text.slice(0, index)),
      promised: [...code.matchAll(/\/\/ =>(?: (.*))?$/gm)].map(([, text = '']) => text),
    };
  });
}

/** The blocks that form a page's project: all TypeScript, and the JavaScript that shows output, with servers or without. */
export const blocksOf = (page: string, withServers = false): Block[] =>
  allBlocksOf(page).filter(
    ({ language, promised, needsServers }) =>
      needsServers === withServers && (language === 'ts' || (language === 'js' && promised.length)),
  );

/** A page without its code blocks. */
export const proseOf = (page: string): string => read(page).replace(FENCE, '');
