import { ts } from 'ts-morph';
import type { OptionValue } from '../model/record-model.js';

/** A tag of a JSDoc comment, and what follows it. */
export interface DocTag {
  readonly name: string;
  readonly text: string;
}

const QUOTED = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
const OBJECT = String.raw`\(?\s*\{(?:${QUOTED}|[^}"'])*\}\s*\)?`;
const STRINGS = String.raw`\(?(?:(?:${QUOTED})[, \t]*?)+`;
/** A tag runs to the next one or to the end of its line, but not while a string or an object is open. */
const TAG = new RegExp(
  String.raw`(?<=^|\s)@(\w+)[ \t]*?((?:[ \t]*(?:${OBJECT}|${STRINGS}))?.*?)(?=[ \t]@\w|$)`,
  'gm',
);

/** The tags before a node. The compiler's own parser ends a tag within quotes, and misses a comment after `{`. */
export function tagsBefore(node: ts.Node): DocTag[] {
  const { text } = node.getSourceFile();
  const sameLine = ts.getTrailingCommentRanges(text, node.pos) ?? [];
  const isOwn = ({ end }: ts.CommentRange): boolean =>
    node.pos === 0 || text[node.pos - 1] === '{' || !text.slice(end, node.getStart()).includes('\n');
  const below = node.pos === 0 ? [] : sameLine.filter(isOwn);
  return tagsIn(text, [...below, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])]);
}

/** The tags that end a node's last line. They look like its own, though editors take them for the next node's. */
export function tagsAfter(node: ts.Node): DocTag[] {
  const { text } = node.getSourceFile();
  const comments = ts.getTrailingCommentRanges(text, node.end + Number(text[node.end] === ',')) ?? [];
  const endsLine = ({ end }: ts.CommentRange): boolean => /^[ \t]*(?:[\r\n}]|\/\/|$)/.test(text.slice(end));
  return tagsIn(text, comments.filter(endsLine));
}

function tagsIn(text: string, comments: readonly ts.CommentRange[]): DocTag[] {
  return comments
    .filter(({ pos }) => text.startsWith('/**', pos))
    .map(({ pos, end }) => text.slice(pos + 3, end - 2).replace(/(?<=\n)[ \t]*\*|\*+$/g, ''))
    .flatMap((body) => [...body.matchAll(TAG)])
    .map(([, name, rest]) => ({ name, text: rest.trim() }));
}

/** Reads a tag's text as the arguments of a call, with or without the parentheses. */
export function tagArguments(text: string): readonly ts.Expression[] | undefined {
  const code = text.startsWith('(') ? `tag${text}` : `tag(${text})`;
  if (ts.transpileModule(code, { reportDiagnostics: true }).diagnostics?.length) return undefined;
  const [first, ...others] = ts.createSourceFile('tag.ts', code, ts.ScriptTarget.Latest).statements;
  const call = ts.isExpressionStatement(first) && others.length === 0 ? first.expression : undefined;
  return call && ts.isCallExpression(call) && ts.isIdentifier(call.expression) ? call.arguments : undefined;
}

/** The value of a literal, or of a list of strings. */
export function literalOf(node: ts.Expression): OptionValue | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (!ts.isArrayLiteralExpression(node)) return undefined;
  const items = [...node.elements];
  return items.every(ts.isStringLiteralLike) ? items.map(({ text }) => text) : undefined;
}
