// Shows that time is linear and memory constant. Each case runs in a process of its own, for its peak memory.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { handlers, readRecords } from 'tabulon';
import { file } from 'tabulon/node';
import { Strike } from './dist/generated/index.js';
import { folder, pathOf } from './sets/index.mjs';

const cases = {
  async file(path) {
    let count = 0;
    for await (const batch of readRecords(Strike, file(path)).batches()) count += batch.length;
    return count;
  },
  /** One quoted field of so many megabytes, 100 bytes at a time. */
  field(megabytes) {
    function* chunks() {
      const chunk = Buffer.from('a line of a field, with ""quotes""\n'.padStart(100));
      yield 'a,b\nc,"';
      for (let left = megabytes * 1e4; left > 0; left--) yield chunk;
      yield '"\n';
    }
    return [...readRecords(handlers.array(), chunks())].length;
  },
};

function measure(name, ...words) {
  return JSON.parse(
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, ...words], { encoding: 'utf8' }),
  );
}

if (process.argv[2]) {
  const [name, warmUp, input] = process.argv.slice(2);
  for (let turn = 0; turn < 3; turn++) await cases[name](warmUp);
  const start = performance.now();
  const count = await cases[name](input);
  const seconds = (performance.now() - start) / 1000;
  // Linux starts a child's peak in `resourceUsage` at its parent's size, so its own figure is asked for there.
  const own =
    process.platform === 'linux' && /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'));
  console.log(
    JSON.stringify({
      count,
      seconds,
      megabytes: ((own ? own[1] : process.resourceUsage().maxRSS) * 1024) / 1e6,
    }),
  );
} else {
  const path = `${folder}large.csv`;
  const bytes = readFileSync(pathOf('mixed'));
  const rows = bytes.subarray(bytes.indexOf(10) + 1);
  try {
    writeFileSync(path, bytes);
    let copies = 1;
    let each;
    for (const wanted of [1, 10, 84]) {
      for (; copies < wanted; copies++) appendFileSync(path, rows);
      const { count, seconds, megabytes } = measure('file', pathOf('mixed'), path);
      if (count !== (each ??= count) * copies)
        throw new Error(`${count} records were read, not ${each * copies}`);
      const size = statSync(path).size / 1e6;
      console.log(
        `Streaming a file of ${size.toFixed(0)} MB: ${seconds.toFixed(3)} s, ${(size / seconds).toFixed(0)} MB/s, peak memory ${megabytes.toFixed(0)} MB`,
      );
    }
  } finally {
    rmSync(path, { force: true });
  }
  for (const size of ['6', '60'])
    console.log(
      `One field of ${size} MB in chunks of 100 bytes: ${measure('field', '1', size).seconds.toFixed(3)} s`,
    );
}
