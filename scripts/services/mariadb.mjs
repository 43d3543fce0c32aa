import { join } from 'node:path';
import { findProgram, HOST } from './server.mjs';

const find = (name) => findProgram(name, ['/usr/sbin'], 'mariadb-server-core mariadb-client-core');

/** Starts MariaDB, and gives the URL of a user who may do everything. */
export async function mariadb(server) {
  const settings = [
    '--no-defaults',
    `--datadir=${join(server.folder, 'data')}`,
    `--tmpdir=${server.folder}`,
    '--skip-name-resolve',
    '--innodb-flush-log-at-trx-commit=0',
  ];
  await server.run(find('mariadb-install-db'), [...settings, '--skip-test-db']);
  const grant = `GRANT ALL ON *.* TO tabulon@'${HOST}' IDENTIFIED BY '${server.password}';\n`;
  const port = await server.listen(
    find('mariadbd'),
    (port) => [
      ...settings,
      `--bind-address=${HOST}`,
      `--port=${port}`,
      `--socket=${join(server.folder, 'socket')}`,
      `--init-file=${server.write('start.sql', grant)}`,
      '--character-set-server=utf8mb4',
    ],
    { ready: /ready for connections/, stopSignal: 'SIGKILL' },
  );
  return `mysql://tabulon:${server.password}@${HOST}:${port}/mysql`;
}
