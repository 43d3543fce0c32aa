import { excerpt, excerptList } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import type { RecordModel } from '../model/fast-path.js';
import { isDescribed } from '../model/handler.js';
import { type Layout, layoutOf, requireOrder } from '../model/layout.js';
import { invalidOption, type Settings } from '../options/settings.js';
import { type Header, planExtras, type ReadBinding, type ReadingHandler } from './binding.js';
import { type HeaderMatch, matchHeader } from '../plan/header-match.js';
import { interpretReader } from './interpreter.js';

/** Makes any handler ready to read. */
export function openReader<T>(handler: ReadingHandler<T>, settings: Settings): ReadBinding<T> {
  const binding = isDescribed(handler)
    ? bindModel(handler.model(), settings)
    : handler.openReader?.(settings);
  if (binding) return binding;
  throw new TabularError(
    'NO_HANDLER',
    `${handler.name} cannot read: a handler is made by defineHandler, with a read function`,
  );
}

function bindModel<T>(model: RecordModel<T>, settings: Settings): ReadBinding<T> {
  const { description } = model;
  const { header = true, reuse } = settings;
  const layout = layoutOf(description, settings.columns);
  if (reuse && description.parameters.length) {
    throw invalidOption(`option reuse cannot serve ${layout.name}, which is bound through its constructor`);
  }
  const read = (!reuse && model.read) || interpretReader(description, reuse);
  const byName = header === true;
  if (!byName) requireOrder(layout);

  return {
    header,
    model: byName ? layout : undefined,
    width: byName ? undefined : layout.width,
    bind(found) {
      const named = byName ? found! : undefined;
      const match = named && matchHeader(layout, named.names);
      const positions = match ? checked(layout, named, match) : layout.fields.map(({ position }) => position);
      const fields = layout.fields.map(({ member, names, groups }, index) => ({
        spec: member,
        position: member.writeOnly ? -1 : positions[index],
        name: named?.names[positions[index]]?.trim() ?? names[0],
        groups,
      }));
      const bound = {
        read,
        fields,
        groups: layout.groups,
        paths: layout.fields.map(({ path }) => path),
        width: named?.names.length ?? layout.width,
      };
      if (!named || (!layout.hasExtra && match?.matched === named.names.length)) return bound;

      const known = new Set(positions);
      const unknown = [...named.names.keys()].filter((column) => !known.has(column));
      if (layout.hasExtra) {
        const [collected, extras] = planExtras(named, unknown, fields.length);
        return { ...bound, fields: [...fields, ...collected], extras };
      }
      const names = unknown.map((column) => named.names[column]).filter(Boolean);
      if (names.length) {
        named.warn({
          code: 'UNKNOWN_COLUMNS',
          message: `${layout.name} has no member for ${excerptList(names)}`,
        });
      }
      return bound;
    },
  };
}

/** Gives each field's column, or throws what is wrong with the header. */
function checked(
  layout: Layout,
  header: Header,
  { positions, missing, conflict, matched, expected }: HeaderMatch,
): readonly number[] {
  if (conflict) {
    const { fields, columns } = conflict;
    const reason =
      fields.length > 1
        ? `${excerpt(header.names[columns[0]])} fits both ${fields[0].path} and ${fields[1].path}`
        : `columns ${columns[0] + 1} and ${columns[1] + 1} both fit ${excerpt(fields[0].names[0])}`;
    throw header.error(
      'DUPLICATE_COLUMN',
      `${reason}; tell them apart with the columns or transformHeader option`,
      columns.at(-1),
    );
  }
  if (missing.length || (!matched && expected && !layout.hasExtra)) {
    const wanted = layout.fields.filter(({ position }) => position >= 0).map(({ names }) => names[0]);
    const lack = matched
      ? `lacks ${excerptList(missing.map(({ names }) => names[0]))}`
      : `has no column of ${layout.name}`;
    const remedy = matched
      ? 'Add what is missing, rename it with the columns option, or make its member optional'
      : /^[^,]+\.(?:[ct]sv|txt|gz)$/i.test(header.names.join())
        ? 'A string is read as text: for a path, use file(path) from tabulon/node'
        : 'If the file has no header, set header: false';
    throw header.error(
      'MISSING_COLUMN',
      `the header ${lack}. Expected ${excerptList(wanted)}; found ${excerptList(header.names)}. ${remedy}`,
    );
  }
  return positions;
}
