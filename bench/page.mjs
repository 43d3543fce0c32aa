// Puts results into a page of the docs, each between its own pair of comments.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const pathOf = (page) => fileURLToPath(new URL(`../docs/${page}`, import.meta.url));

export const tidy = async (text) =>
  format(text, { ...(await resolveConfig(pathOf('performance.md'))), parser: 'markdown' });

export const markdownTable = ([head, ...rows]) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Replaces what stands between `<!-- name -->` and `<!-- end of name -->`. */
export async function writeSection(name, content, page = 'performance.md') {
  const text = readFileSync(pathOf(page), 'utf8');
  const section = new RegExp(`(<!-- ${name} -->)[^]*(<!-- end of ${name} -->)`);
  if (!section.test(text)) throw new Error(`docs/${page} has no section <!-- ${name} -->`);
  writeFileSync(
    pathOf(page),
    await tidy(text.replace(section, (_, start, end) => `${start}\n\n${content}\n\n${end}`)),
  );
}
