import type { Literal } from '../model/record-model.js';
import { printable } from '../output/format-diagnostic.js';

const WIDTH = 110;

/** Spells a value as a TypeScript literal. Whatever a string holds stays text. */
export function literal(value: Literal | undefined): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (unit) => (unit === '\\"' ? '"' : unit === "'" ? "\\'" : unit));
  return `'${printable(escaped)}'`;
}

export function literals(values: readonly (Literal | undefined)[]): string {
  return `[${values.map(literal).join(', ')}]`;
}

/** Whether text may follow a dot. Kept to the letters that every compile target accepts. */
export function isPlainName(text: string): boolean {
  return /^[A-Za-z_$À-ÖØ-öø-ÿ][\w$À-ÖØ-öø-ÿ]*$/.test(text);
}

export function access(object: string, key: string): string {
  return isPlainName(key) ? `${object}.${key}` : `${object}[${literal(key)}]`;
}

/** Spells the key of an object literal. */
export function objectKey(key: string): string {
  return key === '__proto__' ? `[${literal(key)}]` : isPlainName(key) ? key : literal(key);
}

export function indent(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split('\n')).map((line) => line && `  ${line}`);
}

/** Puts a list between `open` and `close`: on one line if it fits, and else one item a line. */
export function wrap(open: string, items: readonly string[], close: string): string {
  const space = open.endsWith('{') ? ' ' : '';
  const line = `${open}${space}${items.join(', ')}${space}${close}`;
  if (line.length <= WIDTH - 6 && !line.includes('\n')) return line;
  return [open, ...indent(items.map((item) => `${item},`)), close].join('\n');
}
