import type { ModuleReference, RecordModel } from '../model/record-model.js';
import { specifier, type Layout, type Target } from './layout.js';
import { Scope } from './scope.js';
import { literal, wrap } from './source-text.js';

interface Binding {
  readonly local: string;
  typeOnly: boolean;
}

/** The names of one generated module. Asking for one that lives elsewhere adds the import. */
export class ModuleBuilder {
  private readonly scope: Scope;
  private readonly runtimeModule: string;
  private readonly imports = new Map<string, Map<string, Binding>>();

  constructor(
    private readonly path: string,
    private readonly target: Target,
    private readonly layout: Layout,
  ) {
    this.runtimeModule = `${target.runtime}/generated`;
    const own = [...layout.values()].filter(({ module }) => module === path);
    this.scope = new Scope([
      'row',
      'record',
      'defaults',
      ...own.flatMap(({ handler, builder }) => [handler, builder]),
    ]);
  }

  /** A name for a declaration of the module's own. */
  declare(wish: string): string {
    return this.scope.claim(wish);
  }

  /** An export of `tabulon/generated`. */
  runtime(name: string, typeOnly: boolean = false): string {
    return this.bind(this.runtimeModule, name, name, typeOnly);
  }

  imported(module: ModuleReference, name: string, wish: string = name, typeOnly: boolean = false): string {
    const from = specifier(this.path, module, this.target.style);
    return this.bind(from, name, wish, typeOnly);
  }

  classOf(record: RecordModel, typeOnly: boolean = false): string {
    return this.imported(record.module, record.exportName, record.name, typeOnly || record.form === 'object');
  }

  /** The handler or the builder of a record. */
  generated(record: RecordModel, part: 'handler' | 'builder'): string {
    const { module, [part]: name } = this.layout.get(record)!;
    return module === this.path ? name : this.imported({ file: module }, name);
  }

  isShared(record: RecordModel): boolean {
    return this.layout.get(record)!.shared;
  }

  /** Packages first, then files. */
  importLines(): string[] {
    const key = (from: string): string => (from.startsWith('.') ? `1${from}` : `0${from}`);
    return [...this.imports]
      .sort(([a], [b]) => (key(a) < key(b) ? -1 : 1))
      .map(([from, bindings]) => {
        const typesOnly = [...bindings.values()].every(({ typeOnly }) => typeOnly);
        const sorted = [...bindings].sort(
          ([a, x], [b, y]) => Number(x.typeOnly) - Number(y.typeOnly) || (a < b ? -1 : 1),
        );
        const items = sorted.map(([name, { local, typeOnly }]) => {
          return `${typeOnly && !typesOnly ? 'type ' : ''}${renamed(name, local)}`;
        });
        return wrap(`import ${typesOnly ? 'type ' : ''}{`, items, `} from ${literal(from)};`);
      });
  }

  private bind(from: string, name: string, wish: string, typeOnly: boolean): string {
    const bindings = this.imports.get(from) ?? new Map<string, Binding>();
    this.imports.set(from, bindings);
    // The converters named after primitive types are valid as values, and no class can have their names.
    const isPrimitive = from === this.runtimeModule && ['string', 'boolean', 'bigint'].includes(name);
    const binding = bindings.get(name) ?? { local: isPrimitive ? name : this.scope.claim(wish), typeOnly };
    binding.typeOnly &&= typeOnly;
    bindings.set(name, binding);
    return binding.local;
  }
}

/** Spells an import or export specifier. */
export function renamed(name: string, as: string): string {
  if (name === as) return name;
  return `${/^[\p{ID_Continue}$]+$/u.test(name) ? name : literal(name)} as ${as}`;
}
