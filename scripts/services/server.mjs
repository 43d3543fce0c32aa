// What every server needs: its program, a folder, a user that is not root, a free port, and an end.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

export const HOST = '127.0.0.1';

const isRoot = process.getuid?.() === 0;
const idOfNobody = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));

/** The path of a program that is on the `PATH` or in one of `folders`, under its name or one of `otherNames`. */
export function findProgram(name, folders, packages, otherNames = []) {
  const places = [...process.env.PATH.split(delimiter), ...folders];
  const paths = [name, ...otherNames].flatMap((each) => places.map((folder) => join(folder, each)));
  const path = paths.find((candidate) => existsSync(candidate));
  if (!path) throw new Error(`${name} is not on the PATH. On Debian, run: apt-get install ${packages}`);
  return path;
}

async function freePort() {
  const listener = createServer().listen(0, HOST);
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');
  return port;
}

/** One server's process and folder. */
export class Server {
  password = randomBytes(16).toString('hex');
  // Database servers refuse to run as root, and root's own temporary folder may be closed to others.
  #user = isRoot ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : {};
  folder = this.#handOver(mkdtempSync(join(isRoot ? '/tmp' : tmpdir(), 'tabulon-service-')));
  #options = { ...this.#user, cwd: this.folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  #stop = async () => {};

  #handOver(path) {
    if (isRoot) chownSync(path, this.#user.uid, this.#user.gid);
    return path;
  }

  /** Writes a file that the server can read, and gives its path. */
  write(name, text) {
    writeFileSync(join(this.folder, name), text);
    return this.#handOver(join(this.folder, name));
  }

  /** Runs a program to its end, as the server's user. */
  run(program, words) {
    return promisify(execFile)(program, words, this.#options);
  }

  /** Starts the server on a free port, and gives the port once its log matches `ready`. */
  async listen(program, wordsFor, { ready, stopSignal }) {
    for (;;) {
      const port = await freePort();
      const child = spawn(program, wordsFor(port), { ...this.#options, stdio: ['ignore', 'pipe', 'pipe'] });
      const ended = once(child, 'close');
      this.#stop = async () => {
        child.kill(stopSignal);
        await ended;
      };
      let log = '';
      const readied = new Promise((resolve) => {
        const collect = (text) => ready.test((log += text)) && resolve(true);
        for (const output of [child.stdout, child.stderr]) output.on('data', collect);
      });
      if (await Promise.race([readied, ended.then(() => false)])) {
        for (const output of [child.stdout, child.stderr]) output.removeAllListeners('data').resume();
        return port;
      }
      // Another process can take the port between its choice and its use.
      if (!/address already in use/i.test(log)) throw new Error(`${program} did not start:\n${log}`);
    }
  }

  async remove() {
    await this.#stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
