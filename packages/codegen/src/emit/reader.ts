import type { RecordModel } from '../model/record-model.js';
import { build, valueType } from './builder.js';
import { nestedRecords } from './layout.js';
import type { ModuleBuilder } from './module-builder.js';
import { Scope, upperFirst } from './scope.js';
import { indent } from './source-text.js';

/** Emits the function that reads every cell of a row, and only then makes the record and those inside it. */
export function emitReader(module: ModuleBuilder, root: RecordModel, name: string): string {
  const builders = [root, ...nestedRecords(root)].map((record) => module.generated(record, 'builder'));
  const scope = Scope.ofFunction(['row', ...builders]);
  /** The variables of nested records, which outlive the blocks that fill them. */
  const hoisted: string[] = [];
  let field = 0;
  let group = 0;

  const visit = (record: RecordModel, path: string | undefined): { lines: string[]; values: string[] } => {
    const lines: string[] = [];
    const values: string[] = [];
    const store = (wish: string, type: string, read: (typeArgument: string) => string): string => {
      const variable = scope.claim(wish);
      if (path !== undefined) hoisted.push(`let ${variable}!: ${type};`);
      lines.push(
        path === undefined ? `const ${variable} = ${read(`<${type}>`)};` : `${variable} = ${read('')};`,
      );
      return variable;
    };

    for (const member of record.members) {
      const wish = path === undefined ? member.key : path + upperFirst(member.key);
      if (member.kind === 'column' && member.writeOnly) {
        field++;
      } else if (member.kind === 'column') {
        const place = field++;
        values.push(
          store(wish, valueType(module, record, member), (type) => `row.${member.method}${type}(${place})`),
        );
      } else if (member.kind === 'extra') {
        values.push(store(wish, valueType(module, record, member), (type) => `row.extra${type}()`));
      } else {
        const place = group++;
        const has = store(`has${upperFirst(wish)}`, 'boolean', () => `row.has(${place})`);
        const inner = visit(member.record, wish);
        if (inner.lines.length > 0) lines.push(`if (${has}) {`, ...indent(inner.lines), '}');
        const present = `? ${build(module, member.record, inner.values)}`;
        const absent = `: row.absent<never>(${place})`;
        const fits = !present.includes('\n') && has.length + present.length < 70;
        values.push(fits ? `${has} ${present} ${absent}` : [has, ...indent([present, absent])].join('\n'));
      }
    }
    return { lines, values };
  };

  const { lines, values } = visit(root, undefined);
  const parameter = `${lines.length ? 'row' : '_row'}: ${module.runtime('RowReader', true)}`;
  return [
    `function ${name}(${parameter}): ${module.classOf(root)} {`,
    ...indent([...hoisted, ...lines, `${build(module, root, values, 'return ')};`]),
    '}',
  ].join('\n');
}
