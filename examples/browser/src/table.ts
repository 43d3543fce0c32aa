import { handlers, type RecordReader, type TabularError, tryParse } from 'tabulon';
import type { Imported } from './import-orders.js';
import type { Order } from './order.js';

const COLUMNS: { name: string; kind: string; show(order: Order): string | null }[] = [
  { name: 'Order', kind: 'number', show: ({ id }) => String(id) },
  { name: 'Customer', kind: 'text', show: ({ customer }) => customer },
  { name: 'Product', kind: 'text', show: ({ product }) => product },
  { name: 'Quantity', kind: 'number', show: ({ quantity }) => String(quantity) },
  { name: 'Price', kind: 'number', show: ({ price }) => price },
  {
    name: 'Ordered',
    kind: 'date',
    show: ({ ordered }) => ordered.toLocaleDateString('en-GB', { dateStyle: 'medium', timeZone: 'UTC' }),
  },
  { name: 'Status', kind: 'choice', show: ({ status }) => status },
];

/** `append` makes a text node of a string, so nothing in a file can become markup. */
function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function goodCells(order: Order): HTMLElement[] {
  return COLUMNS.map(({ kind, show }) => element('td', kind, show(order) ?? element('span', 'null', 'null')));
}

function badCells(errors: TabularError[], { headers = [], dialect }: RecordReader<Order>): HTMLElement[] {
  const { raw = '', code, reason } = errors[0];
  const [texts] = tryParse(handlers.array(), raw, { delimiter: dialect?.delimiter }).records;
  if (texts?.length !== headers.length || code === 'INVALID_ENCODING') {
    const whole = element('td', 'bad', raw.slice(0, 300), element('small', 'reason', reason));
    return [Object.assign(whole, { colSpan: COLUMNS.length })];
  }
  return COLUMNS.map(({ name, kind }) => {
    const index = headers.findIndex(
      (header) => header.replace(/[\s_-]/g, '').toLowerCase() === name.toLowerCase(),
    );
    const error = errors.find(({ column }) => column === index + 1);
    if (!error) return element('td', kind, texts[index]);
    return element('td', `${kind} bad`, texts[index], element('small', 'reason', error.reason));
  });
}

/** Shows good rows by their typed values, and bad ones as they stand in the file, with each fault marked. */
export function showRows(table: HTMLTableElement, { rows, reader }: Imported): void {
  const names = COLUMNS.map(({ name, kind }) => element('th', kind, name));
  const body = rows.map((row) => {
    const line = element('td', 'line', String(row.line));
    return 'order' in row
      ? element('tr', 'accepted', line, ...goodCells(row.order))
      : element('tr', 'rejected', line, ...badCells(row.errors, reader));
  });
  table.replaceChildren(
    element('thead', '', element('tr', '', element('th', 'line', 'Line'), ...names)),
    element('tbody', '', ...body),
  );
}
