import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pages, proseOf, read, repository } from './pages';

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string): string[] {
  const slugs = [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

function resolves(link: string, page: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? posix.join(posix.dirname(page), path) : page;
  if (!existsSync(join(repository, target))) return false;
  return !anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor);
}

test.each(pages)('the relative links of %s resolve', (page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(/(?:\]\(|^\[.+\]: |\b(?:src|srcset|href)=")([^\s)"]+)/gm)].map(
    ([, link]) => link,
  );
  expect(links.filter((link) => !/^\w+:/.test(link) && !resolves(link, page))).toEqual([]);
});

const CODE_LISTS = [
  ['docs/errors.md', 'TabularErrorCode', 'packages/core/src/errors/tabular-error.ts'],
  ['docs/generator.md', 'DiagnosticCode', 'packages/codegen/src/model/diagnostic.ts'],
];

test.each(CODE_LISTS.filter(([page]) => pages.includes(page)))('%s names every %s', (page, type, source) => {
  const [union] = new RegExp(`type ${type} =[^;]+`).exec(read(source))!;
  const codes = union.match(/(?<=')[A-Z_]+(?=')/g)!;
  expect(codes.filter((code) => !read(page).includes(`\`${code}\``))).toEqual([]);
});
