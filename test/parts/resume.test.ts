import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { useScratch } from '../node/scratch';

const inScratch = useScratch();

/** Logs each batch with the checkpoint that follows it, in one write, and is killed after so many records. */
const JOB = `
  const { appendFileSync, readFileSync } = require('node:fs');
  const { converters, defineRecord, readRecords } = require('tabulon');
  const { file } = require('tabulon/node');
  const [path, log, lifetime] = process.argv.slice(1);
  const last = readFileSync(log, 'utf8').split('\\n').at(-2);
  const Sale = defineRecord({ id: converters.int32, note: converters.string, price: converters.float64 });
  const reader = readRecords(Sale, file(path), { part: last && JSON.parse(last).part, skipFooter: 1 });
  (async () => {
    let batch = [];
    const save = () => appendFileSync(log, JSON.stringify({ batch, part: reader.checkpoint() }) + '\\n');
    for await (const { id, price } of reader) {
      if (reader.recordsRead > lifetime) process.kill(process.pid, 'SIGKILL');
      if (batch.push([id, price, reader.line]) === 997) save(), (batch = []);
    }
    save();
  })();`;

test.each(['sales.csv', 'sales.csv.gz'])(
  'a job on %s that is killed again and again sees each record once',
  (name) => {
    const ids = [...Array(30_000).keys()];
    // Only the first two rows show that the point divides thousands.
    const rows = ids.map((id) => `${id};"two\r\nlines";${id < 2 ? '0,5' : '1.234'}\r\n`);
    const text = `Sales of the year\r\nid;note;price\r\n${rows.join('')}Total\r\n`;
    const [path, log] = [inScratch(name), inScratch('log')];
    writeFileSync(path, name.endsWith('.gz') ? gzipSync(text) : text);
    writeFileSync(log, '');

    const ends = [1500, 9000, 500, 12_345, 30_000].map((lifetime) => {
      const options = { cwd: join(__dirname, '../..'), encoding: 'utf8' } as const;
      const { signal, stderr } = spawnSync(
        process.execPath,
        ['-e', JOB, path, log, String(lifetime)],
        options,
      );
      return signal ?? stderr;
    });
    expect(ends).toEqual(['SIGKILL', 'SIGKILL', 'SIGKILL', 'SIGKILL', '']);
    const seen = readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .flatMap((line) => JSON.parse(line).batch);
    expect(seen.join(' ')).toBe(ids.map((id) => [id, id < 2 ? 0.5 : 1234, 3 + id * 2]).join(' '));
  },
);
