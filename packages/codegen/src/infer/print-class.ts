import { printable } from '../output/format-diagnostic.js';
import type { InferredClass, InferredMember } from './inferred-class.js';

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'string') return String(value);
  const escaped = printable(JSON.stringify(value));
  return value.includes("'") ? escaped : `'${escaped.slice(1, -1).replaceAll('\\"', '"')}'`;
}

function memberLines({ key, name, type, converter, nullable, note }: InferredMember): string[] {
  const parts = [
    name !== undefined && `@FieldName(${literal(name)})`,
    converter && `@Converter(${converter})`,
    `${key}!: ${type}${nullable ? ' | null' : ''};`,
  ];
  return [...(note ? [`  // ${printable(note)}`] : []), `  ${parts.filter(Boolean).join(' ')}`];
}

/** Gives the source of a module that exports the class. */
export function printClass({ name, options, members, notes }: InferredClass): string {
  const imports = [
    ...(members.some(({ converter }) => converter) ? ['Converter', 'converters'] : []),
    ...(members.some((member) => member.name !== undefined) ? ['FieldName'] : []),
    'TabularRecord',
  ];
  const settings = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => `${option}: ${literal(value)}`);
  return [
    `import { ${imports.join(', ')} } from 'tabulon';`,
    '',
    ...notes.map((note) => `// ${printable(note)}`),
    `@TabularRecord(${settings.length ? `{ ${settings.join(', ')} }` : ''})`,
    `export class ${name} {`,
    ...members.flatMap(memberLines),
    '}',
  ].join('\n');
}
