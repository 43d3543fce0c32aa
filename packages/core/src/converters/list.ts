import type { TabularConverter } from '@tabulon/decorators';
import { TabularError } from '../errors/tabular-error.js';
import { badArgument, checkOptions, isConverter } from './argument.js';
import type { BuiltInConverter, ColumnContext, Convention } from './built-in.js';
import { settle, show, styleOf, type AnyContext } from './column.js';
import { cellError, unreadable, unwritable } from './refusal.js';

/** Splits a cell into items, which are quoted as fields are. Gives `undefined` where the quoting is broken. */
function split(text: string, separator: string): string[] | undefined {
  if (!text.includes('"')) return text ? text.split(separator) : [];
  const items: string[] = [];
  for (let start = 0, end = 0; end < text.length; start = end + separator.length) {
    let open = start;
    while (text[open] === ' ' && !text.startsWith(separator, open)) open++;
    if (text[open] === '"') {
      let close = text.indexOf('"', open + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      items.push(text.slice(open + 1, close).replaceAll('""', '"'));
      for (end = close + 1; end < text.length && !text.startsWith(separator, end); end++) {
        if (text[end] !== ' ') return undefined;
      }
    } else {
      end = text.indexOf(separator, start);
      if (end < 0) end = text.length;
      items.push(text.slice(start, end));
    }
  }
  return items;
}

function quoteItem(text: string, separator: string): string {
  // The end of an item and the start of a longer separator can spell a separator between them.
  const plain =
    /^[^\s"]/.test(text) && text === text.trimEnd() && (text + separator).indexOf(separator) === text.length;
  return plain ? text : `"${text.replaceAll('"', '""')}"`;
}

/** Says which item failed. Anything but a `TabularError` goes through as it is, signals of the reader included. */
function inItem(error: unknown, index: number): unknown {
  if (!(error instanceof TabularError) || error.line !== undefined) return error;
  const { code, reason, value, cause } = error;
  return new TabularError(code, `item ${index + 1} of the list: ${reason}`, { value, cause });
}

/**
 * An array in one cell. An item that is empty, holds the separator or has space around it is written in double
 * quotes, as a field would be. An empty cell is an empty array.
 *
 * @param options - `separator` stands between the items. Default: `;`.
 * @example
 * ```ts
 * converters.list(converters.int32, { separator: '|' });
 * ```
 */
export function list<T>(
  item: TabularConverter<T>,
  options: { readonly separator?: string | undefined } = {},
): TabularConverter<T[]> {
  if (!isConverter(item)) throw badArgument('list', 'the first argument must be the converter of an item');
  checkOptions('list', options, ['separator']);
  const { separator = ';' } = options;
  if (typeof separator !== 'string' || separator === '' || separator.includes('"')) {
    throw badArgument('list', '`separator` must be one or more characters, and no double quote');
  }
  const { convention: inner, readsEmpty, keepsSpace = false } = item as BuiltInConverter<T>;

  // The reader looks ahead at whole cells. As one number, the list `1,5` would show a decimal comma.
  const conventions = new Map<Convention, Convention>();
  const ofCells = (ofItems: Convention): Convention => {
    let convention = conventions.get(ofItems);
    if (!convention) {
      convention = {
        base: ofItems.base ?? ofItems,
        evidence: (text) => firstEvidence(split(text, separator) ?? [], ofItems),
      };
      conventions.set(ofItems, convention);
    }
    return convention;
  };

  /** The items of one cell settle each other, even where there is no column to ask. */
  const itemContext = (context: AnyContext, items: readonly string[]): AnyContext => {
    const answers = new Map<Convention, string | undefined>();
    const own = (convention: Convention): string | undefined => {
      if (!answers.has(convention)) answers.set(convention, firstEvidence(items, convention));
      return answers.get(convention);
    };
    const column: Pick<ColumnContext, 'show' | 'settle'> = {
      show: (convention, answer) =>
        (own(convention) ?? answer) === answer && show(context, ofCells(convention), answer),
      settle: (convention, assumed) => own(convention) ?? settle(context, ofCells(convention), assumed),
    };
    const maxDigits = context?.maxDigits;
    return {
      locale: context?.locale,
      style: styleOf(context),
      ...(maxDigits !== undefined && { maxDigits }),
      ...column,
    };
  };

  const converter: BuiltInConverter<T[]> = {
    ...(inner && { convention: ofCells(inner) }),
    readsEmpty: true,
    keepsSpace,
    parse(text, context) {
      const items = split(keepsSpace ? text : text.trim(), separator);
      if (!items) throw unreadable(text, 'a list', 'an item in quotes must end with its closing quote');
      const forItems = itemContext(context, items);
      return items.map((raw, index) => {
        const cell = keepsSpace ? raw : raw.trim();
        if (!cell && !readsEmpty) throw cellError('INVALID_VALUE', text, `has nothing as item ${index + 1}`);
        try {
          return item.parse(cell, forItems);
        } catch (error) {
          throw inItem(error, index);
        }
      });
    },
    format(values, context) {
      if (!Array.isArray(values)) throw unwritable(values, 'an array');
      const texts = Array.from(values, (value, index) => {
        try {
          const text = value == null ? undefined : item.format(value, context);
          if (typeof text !== 'string' || !(readsEmpty || text.trim()))
            throw unwritable(value, 'a value that a list can hold');
          return quoteItem(text, separator);
        } catch (error) {
          throw inItem(error, index);
        }
      });
      return texts.join(separator);
    },
  };
  return converter;
}

function firstEvidence(items: readonly string[], convention: Convention): string | undefined {
  for (const item of items) {
    const answer = convention.evidence(item);
    if (answer) return answer;
  }
  return undefined;
}
