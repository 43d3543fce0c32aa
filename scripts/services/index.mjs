// Runs Node with servers of its own, each of whose URLs is in the variable TABULON_<NAME>_URL.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mariadb } from './mariadb.mjs';
import { postgres } from './postgres.mjs';
import { redis } from './redis.mjs';
import { Server } from './server.mjs';

const SERVICES = { postgres, mariadb, redis };

/** Gives the exit status of `node ...words`. However that ends, the servers and their folders are gone after it. */
export async function runWithServices(words, names = Object.keys(SERVICES)) {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  const servers = names.map(() => new Server());
  const starts = names.map(async (name, index) => [
    `TABULON_${name.toUpperCase()}_URL`,
    await SERVICES[name](servers[index]),
  ]);
  try {
    const faults = (await Promise.allSettled(starts)).flatMap(({ reason }) => reason?.message ?? []);
    if (faults.length) throw new Error(faults.join('\n'));
    const env = { ...process.env, ...Object.fromEntries(await Promise.all(starts)) };
    const child = spawn(process.execPath, words, { env, stdio: 'inherit', signal: interruption.signal });
    const [status] = await once(child, 'exit');
    return status ?? 1;
  } catch (error) {
    if (!interruption.signal.aborted) console.error(error.message);
    return 1;
  } finally {
    await Promise.all(servers.map((server) => server.remove()));
  }
}
