import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram, HOST } from './server.mjs';

/** Debian keeps the server's programs off the `PATH`, in a folder for each version. */
const DEBIAN = '/usr/lib/postgresql';

/** Starts PostgreSQL, and gives the URL of its superuser. */
export async function postgres(server) {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = versions.map((version) => join(DEBIAN, version, 'bin'));
  const initdb = realpathSync(findProgram('initdb', folders, 'postgresql'));
  await server.run(initdb, [
    '--pgdata=data',
    `--pwfile=${server.write('password', server.password)}`,
    ...['--username=tabulon', '--auth=scram-sha-256', '--encoding=UTF8', '--no-locale', '--no-sync'],
  ]);
  const port = await server.listen(
    join(dirname(initdb), 'postgres'),
    (port) => ['-D', 'data', '-h', HOST, '-p', `${port}`, '--unix_socket_directories=', '--fsync=off'],
    { ready: /ready to accept connections/, stopSignal: 'SIGQUIT' },
  );
  return `postgres://tabulon:${server.password}@${HOST}:${port}/postgres`;
}
