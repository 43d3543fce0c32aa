// What making a record adds to the values of its cells, and so what reading without records has to make up for.
import type { MemberPresence, RecordDescription } from '../../model/description.js';
import type { Layout } from '../../model/layout.js';
import { valueAt } from './known-columns.js';

/** Whether only a new record can tell what an empty cell gives. Any other initializer is written as `null`. */
function needsBlank({ initializer, nullable, optional }: MemberPresence): boolean {
  return initializer === 'value' || (initializer === 'empty' && (!nullable || !!optional));
}

/** Whether a new record is made for each row, which then says what all the members with initializers hold. */
export function makesBlanks({ members }: RecordDescription<unknown>): boolean {
  return members.some((member) => member.kind !== 'extra' && needsBlank(member));
}

/** Whether a constructor replaces an initializer's `null`, in a record of which no blanks are made to show that. */
function replacesNull(description: RecordDescription<unknown>): boolean {
  const nulls = description.members.filter((member) => member.kind !== 'extra' && member.initializer);
  if (!nulls.length || makesBlanks(description)) return false;
  const blank = description.construct([]) as Record<string, unknown>;
  return nulls.some(({ key }) => blank[key] !== null);
}

/** The outermost record or a nested one. */
interface Part {
  readonly keys: readonly string[];
  readonly description: RecordDescription<unknown>;
}

/** Lists nested records before those around them, which is the order in which they are constructed. */
function partsOf(description: RecordDescription<unknown>, keys: readonly string[]): Part[] {
  const nested = description.members.flatMap((member) =>
    member.kind === 'nested' ? partsOf(member.record, [...keys, member.key]) : [],
  );
  return [...nested, { keys, description }];
}

function hasAccessor(object: object | null, key: string): boolean {
  if (!object) return false;
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor ? !('value' in descriptor) : hasAccessor(Object.getPrototypeOf(object), key);
}

export class Construction {
  /** Set where a constructor, a setter or a getter sees the values, and so may change or refuse them. */
  seesValues: boolean;
  /** The parts of which no instance has been looked at yet. */
  private unseen: Part[];
  private readonly withDefaults: readonly Part[];
  private readonly blanks: unknown[] = [];
  /** For each field, the place of its part in `withDefaults`. */
  private readonly owners: readonly number[];

  constructor(
    description: RecordDescription<unknown>,
    private readonly layout: Layout,
  ) {
    const parts = partsOf(description, []);
    this.unseen = parts;
    this.seesValues =
      parts.some((part) => part.description.parameters.length > 0) ||
      layout.fields.some(({ member }) => member.writeOnly);
    this.withDefaults = parts.filter((part) => makesBlanks(part.description));
    this.owners = layout.fields.map(({ groups }) =>
      this.withDefaults.findIndex(
        ({ keys }) => keys.length === groups.length && keys.every((key, at) => key === groups[at].member.key),
      ),
    );
  }

  /** Whether records are known to hold just what is assigned to them. */
  get isPlain(): boolean {
    return !this.seesValues && !this.unseen.length;
  }

  get hasDefaults(): boolean {
    return this.withDefaults.length > 0;
  }

  /** Looks for accessors in a record that was read. Making one for the purpose would draw a default once too often. */
  inspect(record: unknown): void {
    if (this.seesValues || !this.unseen.length) return;
    this.unseen = this.unseen.filter(({ keys, description }) => {
      const instance = valueAt(record, keys);
      if (!instance) return true;
      this.seesValues ||= description.members.some(({ key }) => hasAccessor(instance, key));
      this.seesValues ||= replacesNull(description);
      return false;
    });
  }

  /** Runs the initializers for one row. They run for each, as for records, since they may count or draw values. */
  initialize(): void {
    const { withDefaults, blanks } = this;
    for (let index = 0; index < withDefaults.length; index++)
      blanks[index] = withDefaults[index].description.construct([]);
  }

  /** Whether an empty cell of a field takes its value from the row's new record. */
  takesBlank(field: number): boolean {
    return this.owners[field] >= 0 && !!this.layout.fields[field].member.initializer;
  }

  /** What a field of that row holds where its cell gives `undefined`. */
  defaultOf(field: number): unknown {
    const { member } = this.layout.fields[field];
    if (this.takesBlank(field))
      return (this.blanks[this.owners[field]] as Record<string, unknown>)[member.key];
    return member.initializer ? null : undefined;
  }
}
