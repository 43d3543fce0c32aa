// Each contender takes a set, and gives `read`, which is timed, and `values`, which turns its result into an array for
// each column, with dates as milliseconds. All are given the types, and use one thread.
import { createRequire } from 'node:module';
import { udsvSchema } from '../contenders/peers.mjs';

const require = createRequire(import.meta.url);
const plain = (value) => (value instanceof Date ? value.getTime() : value);
const isDayOnly = (set, column) => /^.{10}$/.test(set.examples[column]);

function tabulon(sourceOf) {
  return (set) => {
    const { parseColumns } = require('tabulon/columns');
    return {
      read: () => parseColumns(set.type, sourceOf(set)),
      values: ({ columns }) => set.keys.map((key) => columns[key].toArray().map(plain)),
    };
  };
}

function polars(readWith) {
  return (set) => {
    const pl = require('nodejs-polars');
    const types = { s: pl.Utf8, n: pl.Float64, b: pl.Bool };
    // A column of days is read as such, which is the faster way.
    const dateType = (column) => (isDayOnly(set, column) ? pl.Date : pl.Datetime('ms', 'UTC'));
    const schema = Object.fromEntries(
      set.types.map((letter, column) => [set.names[column], types[letter.toLowerCase()] ?? dateType(column)]),
    );
    const options = { schema, inferSchemaLength: 0, rechunk: false };
    return {
      read: () => readWith(pl, set, options),
      values: (frame) =>
        frame.getColumns().map((series, column) => {
          if (set.types[column].toLowerCase() !== 'd') return series.toArray();
          const unit = isDayOnly(set, column) ? 86_400_000 : 1;
          return [...series.cast(pl.Float64).toArray()].map((count) => count && count * unit);
        }),
    };
  };
}

let duckdb;

/** The table stays in DuckDB's own memory, as a frame does in Polars'. */
async function duckDb(set) {
  const { DuckDBInstance } = require('@duckdb/node-api');
  const settings = { threads: '1', autoinstall_known_extensions: 'false' };
  duckdb ??= await (await DuckDBInstance.create(':memory:', settings)).connect();
  const types = { s: 'VARCHAR', n: 'DOUBLE', b: 'BOOLEAN' };
  const dateType = (column) => (isDayOnly(set, column) ? 'DATE' : 'TIMESTAMPTZ');
  const columns = set.types.map((letter, at) => `c${at}: '${types[letter.toLowerCase()] ?? dateType(at)}'`);
  const dialect = `header = true, auto_detect = false, delim = ',', quote = '"', escape = '"'`;
  const source = `read_csv('${set.path.replaceAll("'", "''")}', ${dialect}, columns = {${columns}})`;
  return {
    read: () => duckdb.run(`CREATE OR REPLACE TABLE t AS FROM ${source}`),
    values: async () =>
      (await duckdb.runAndReadAll('FROM t')).getColumnsJS().map((values) => values.map(plain)),
  };
}

function udsv(set) {
  const parser = require('udsv').initParser(udsvSchema(set));
  return {
    read: () => parser.typedCols(set.bytes.toString()),
    values: (columns) => columns.map((values) => values.map(plain)),
  };
}

export const contenders = {
  Tabulon: tabulon((set) => set.bytes),
  'Tabulon, file': tabulon((set) => require('tabulon/node').file(set.path)),
  'Polars, bytes': polars((pl, set, options) => pl.readCSV(set.bytes, options)),
  'Polars, file': polars((pl, set, options) => pl.readCSV(set.path, options)),
  'Polars, scan': polars((pl, set, options) => pl.scanCSV(set.path, options).collectSync()),
  DuckDB: duckDb,
  uDSV: udsv,
};
