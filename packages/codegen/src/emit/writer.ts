import type { RecordModel } from '../model/record-model.js';
import type { ModuleBuilder } from './module-builder.js';
import { Scope } from './scope.js';
import { access, indent } from './source-text.js';

/** Emits the function that writes the cells of a record in column order. */
export function emitWriter(module: ModuleBuilder, root: RecordModel, name: string): string {
  const scope = Scope.ofFunction(['row', 'record']);
  let field = 0;
  let group = 0;

  const visit = (record: RecordModel, object: string): string[] => {
    const lines: string[] = [];
    let next = 0;
    for (const member of record.members) {
      const { order = next } = member;
      if (order > next) lines.push(`row.gap(${order - next});`);
      next = order + 1;

      const value = access(object, member.key);
      if (member.kind === 'column') {
        lines.push(`row.${member.method}(${field++}, ${value});`);
      } else if (member.kind === 'extra') {
        lines.push(`row.extra(${value});`);
      } else {
        const place = group++;
        const variable = scope.claim(member.key);
        lines.push(`const ${variable} = ${value};`, `if (row.enter(${place}, ${variable})) {`);
        lines.push(...indent([...visit(member.record, variable), `row.leave(${place});`]), '}');
      }
    }
    return lines;
  };

  const parameters = `row: ${module.runtime('RowWriter', true)}, record: ${module.classOf(root)}`;
  return [`function ${name}(${parameters}): void {`, ...indent(visit(root, 'record')), '}'].join('\n');
}
