import { join } from 'node:path';
import type { ModuleReference, RecordModel } from '../model/record-model.js';
import { emitHandler } from './handler.js';
import { banner, layOut, MARK, relativePath, specifier, type Layout, type Target } from './layout.js';
import { ModuleBuilder, renamed } from './module-builder.js';
import { lowerFirst, Scope, upperFirst } from './scope.js';
import { literal, wrap } from './source-text.js';

/** Gives the text of each module by its path: one for each source file, and the index. */
export function emit(records: readonly RecordModel[], target: Target): Map<string, string> {
  const layout = layOut(records, target);
  const files = new Map<string, string>();
  for (const [{ file }, { module: path }] of layout) {
    if (files.has(path)) continue;
    const module = new ModuleBuilder(path, target, layout);
    const declarations = records
      .filter((record) => record.file === file)
      .flatMap((record) => emitHandler(module, record));
    files.set(
      path,
      moduleText([banner(relativePath(target.root, file)), module.importLines().join('\n'), ...declarations]),
    );
  }
  const index = join(target.out, `index${target.extension}`);
  return files.set(index, emitIndex(index, layout, target));
}

/**
 * Gives a package.json for the output folder. A bundler that is told that a package has no side effects would
 * drop the index, and the registration with it; it asks the nearest package.json.
 */
export function emitSideEffects(type: string | undefined): string {
  return `${JSON.stringify({ '//': `${MARK}. Do not edit.`, type, sideEffects: true }, undefined, 2)}\n`;
}

function moduleText(parts: readonly string[]): string {
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function emitIndex(path: string, layout: Layout, target: Target): string {
  const records = [...layout.keys()];
  if (records.length === 0) return moduleText([banner(), 'export {};']);

  const module = new ModuleBuilder(path, target, layout);
  const classes = records.filter(({ form }) => form !== 'object');
  const types = records.filter(({ form }) => form === 'object');
  const handlers = classes.map((record) => module.generated(record, 'handler'));
  const registration =
    handlers.length > 0 ? wrap(`${module.runtime('registerGenerated')}([`, handlers, ']);') : '';
  const names = publicNames(records, target);
  const exportLines = (
    keyword: string,
    list: readonly RecordModel[],
    moduleOf: (record: RecordModel) => ModuleReference,
    item: (record: RecordModel) => string,
  ): string[] => {
    const sourceOf = (record: RecordModel): string => specifier(path, moduleOf(record), target.style);
    return [...new Set(list.map(sourceOf))].map((source) => {
      const items = list.filter((record) => sourceOf(record) === source).map(item);
      return wrap(`${keyword} {`, items, `} from ${literal(source)};`);
    });
  };
  const declared = (record: RecordModel): string => renamed(record.exportName, names.get(record)!);
  const taken = new Scope(names.values());
  const handler = (record: RecordModel): string =>
    renamed(layout.get(record)!.handler, taken.claim(`${lowerFirst(names.get(record)!)}Handler`));
  const exports = [
    ...exportLines('export', classes, (record) => record.module, declared),
    ...exportLines('export type', types, (record) => record.module, declared),
    ...exportLines('export', types, (record) => ({ file: layout.get(record)!.module }), handler),
  ];
  return moduleText([banner(), module.importLines().join('\n'), registration, exports.join('\n')]);
}

/** Records with one name are told apart by the parts of their paths that differ: `SalesOrder`, `StockOrder`. */
function publicNames(records: readonly RecordModel[], { root }: Target): Map<RecordModel, string> {
  const wish = ({ exportName, name }: RecordModel): string =>
    /^(?!default$)[\p{ID_Continue}$]+$/u.test(exportName) ? exportName : name;
  const words = ({ file }: RecordModel): string[] =>
    relativePath(root, file)
      .replace(/(\.d)?\.\w+$/, '')
      .match(/[A-Za-z0-9]+/g) ?? [];
  const namesakesOf = (record: RecordModel): RecordModel[] =>
    records.filter((other) => wish(other) === wish(record));
  const taken = new Set(records.filter((record) => namesakesOf(record).length === 1).map(wish));
  return new Map(
    records.map((record) => {
      const namesakes = namesakesOf(record);
      if (namesakes.length === 1) return [record, wish(record)];
      const own = words(record).filter((word) => !namesakes.every((other) => words(other).includes(word)));
      const base = `${own.map(upperFirst).join('')}${wish(record)}`.replace(/^(?=\d)/, '_');
      let name = base;
      for (let count = 2; taken.has(name); count++) name = `${base}${count}`;
      taken.add(name);
      return [record, name];
    }),
  );
}
