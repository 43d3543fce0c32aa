import { type Column, dataSourceOf, isMysql, type Runner } from './internals.js';

/** The parameters that one statement may have. Any other driver gets the 999 of an old SQLite. */
const PARAMETER_LIMITS: Readonly<Record<string, number>> = {
  'better-sqlite3': 32_766,
  sqljs: 32_766,
  postgres: 32_767,
  cockroachdb: 32_767,
  mysql: 65_535,
  mariadb: 65_535,
  mssql: 2_098,
  spanner: 950,
};

/** SQL Server takes no more rows in one statement, and no database gains much from more. */
const MAX_ROWS = 1000;
const MAX_BYTES = 4 * 2 ** 20;
/** Room for what listeners and transformers add after a record has been measured. */
const PACKET_MARGIN = 4;
/** More than any number, date or keyword takes, with the quotes and the comma. */
const CELL_BYTES = 32;

/** How much one statement may hold. */
export interface StatementLimits {
  readonly rows: number;
  readonly bytes: number;
}

export async function limitsOf(runner: Runner, columns: readonly Column[]): Promise<StatementLimits> {
  const dataSource = dataSourceOf(runner);
  const parameters = PARAMETER_LIMITS[dataSource.options.type] ?? 999;
  const rows = Math.min(MAX_ROWS, Math.floor(parameters / columns.length));
  if (!isMysql(dataSource)) return { rows, bytes: MAX_BYTES };
  const [{ packet }] = await runner.query<{ packet: unknown }[]>('SELECT @@max_allowed_packet AS packet');
  return { rows, bytes: Math.min(MAX_BYTES, Number(packet) / PACKET_MARGIN) };
}

/** An estimate from above: a UTF-16 unit takes up to three bytes, and a byte two hexadecimal digits. */
function bytesOf(value: unknown, around: readonly object[] = []): number {
  if (typeof value === 'string') return CELL_BYTES + 3 * value.length;
  if (typeof value !== 'object' || value === null || around.includes(value)) return CELL_BYTES;
  if (ArrayBuffer.isView(value)) return CELL_BYTES + 2 * value.byteLength;
  const path = [...around, value];
  if ('toJSON' in value && typeof value.toJSON === 'function') return bytesOf(value.toJSON(), path);
  return Object.entries(value).reduce(
    (sum, [key, item]) => sum + 3 * key.length + bytesOf(item, path),
    CELL_BYTES,
  );
}

/** Divides a batch among statements. A record that is over the limits by itself gets one of its own. */
export function divide<T extends object>(
  records: readonly T[],
  columns: readonly Column[],
  limits: StatementLimits,
): T[][] {
  const statements: T[][] = [];
  let bytes = 0;
  for (const record of records) {
    const size = columns.reduce((sum, column) => sum + bytesOf(column.getEntityValue(record)), 0);
    const last = statements.at(-1);
    if (last && last.length < limits.rows && bytes + size <= limits.bytes) {
      last.push(record);
      bytes += size;
    } else {
      statements.push([record]);
      bytes = size;
    }
  }
  return statements;
}
