import { findProgram, HOST } from './server.mjs';

/** Starts Redis, or else Valkey, and gives its URL. It stores nothing on disk. */
export async function redis(server) {
  const program = findProgram('redis-server', [], 'redis-server', ['valkey-server']);
  const settings = server.write('redis.conf', `bind ${HOST}\nrequirepass ${server.password}\nsave ""\n`);
  const port = await server.listen(program, (port) => [settings, '--port', `${port}`], {
    ready: /ready to accept connections/i,
    stopSignal: 'SIGKILL',
  });
  return `redis://:${server.password}@${HOST}:${port}`;
}
