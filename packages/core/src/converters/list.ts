import type { TabularConverter } from '@tabulon/decorators';
import { excerpt } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { badArgument, checkOptions, isConverter } from './argument.js';
import type { BuiltInConverter, Convention } from './built-in.js';
import { evidenceOf, settle, show, withoutColumn, type AnyContext } from './column.js';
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

/** Says which item failed. Anything but a `TabularError` goes through as it is. */
function inItem(error: unknown, index: number): unknown {
  if (!(error instanceof TabularError) || error.line !== undefined) return error;
  const { code, reason, value, cause } = error;
  return new TabularError(code, `item ${index + 1} of the list: ${reason}`, { value, cause });
}

/** A cell without the separator may be a list that has another, and must not be taken for one number in groups. */
function checkLoneNumber(text: string, context: AnyContext): void {
  const [, sign, rest] = /^[+-]?\d+([, ])([\d, ]+)$/.exec(text.trim()) ?? [];
  if (!sign || /\D/.test(rest.replaceAll(sign, ''))) return;
  const remedy = `give converters.list the separator '${sign}', or set \`locale\``;
  if (sign === ',' && !rest.includes(sign)) {
    context?.warn?.('ASSUMED_CONVENTION', `${excerpt(text)} is read as one number; if it is two, ${remedy}`);
  } else {
    throw cellError('AMBIGUOUS_VALUE', text, `may be one number or several; ${remedy}`);
  }
}

/** The items of one cell settle each other, even where there is no column to ask. */
export function itemContext(
  item: TabularConverter<unknown>,
  items: readonly string[],
  context: AnyContext,
): AnyContext {
  const shown = new Map<Convention, string>();
  let isSurveyed = false;
  return {
    ...withoutColumn(context),
    doubt: () => context?.doubt?.(),
    warn: (code, message) => context?.warn?.(code, message),
    show(convention, answer) {
      if (!shown.has(convention)) shown.set(convention, answer);
      return show(context, convention, answer) && shown.get(convention) === answer;
    },
    settle(convention, sign) {
      for (const text of isSurveyed ? [] : items) {
        for (const [question, answer] of evidenceOf(item, text, context).answers)
          if (!shown.has(question)) shown.set(question, answer);
      }
      isSurveyed = true;
      return shown.get(convention) ?? settle(context, convention, sign);
    },
  };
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
  const { convention, numeric, readsEmpty, keepsSpace = false } = item as BuiltInConverter<T>;

  const converter: BuiltInConverter<T[]> = {
    ...(convention && { convention }),
    readsEmpty: true,
    keepsSpace,
    parse(text, context) {
      const items = split(keepsSpace ? text : text.trim(), separator);
      if (!items) throw unreadable(text, 'a list', 'an item in quotes must end with its closing quote');
      if (numeric && !context?.locale && items.length === 1) checkLoneNumber(text, context);
      const forItems = itemContext(item, items, context);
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
