import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { env } from './shell';

const HOST = '127.0.0.1';
const START_TIME = 180_000;

export interface Server {
  /** Such as `http://127.0.0.1:40123`. */
  url: string;
  /** All that it has printed so far. */
  output(): string;
  /** Ends it, and every process that it started. */
  stop(): Promise<void>;
}

const running = new Set<Server>();
afterAll(() => Promise.all([...running].map((server) => server.stop())));

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function isOpen(port: number): Promise<boolean> {
  const socket = connect(port, HOST);
  return once(socket, 'connect')
    .then(() => true)
    .catch(() => false)
    .finally(() => socket.destroy());
}

/** Starts a server on the loopback and waits until it listens. It is stopped at the end of the test file at the latest. */
export async function startServer(cwd: string, command: string, args: string[]): Promise<Server> {
  const port = await freePort();
  const child = spawn(
    command,
    args.map((arg) => arg.replaceAll('{port}', String(port))),
    { cwd, env: { ...env, HOST, PORT: String(port) }, detached: true, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  let output = '';
  let hasEnded = false;
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close')
    .catch((error) => (output += error))
    .then(() => (hasEnded = true));

  const server: Server = {
    url: `http://${HOST}:${port}`,
    output: () => output,
    async stop() {
      if (running.delete(server) && !hasEnded) process.kill(-child.pid!, 'SIGKILL');
      await ended;
    },
  };
  running.add(server);

  const deadline = Date.now() + START_TIME;
  while (!(await isOpen(port))) {
    if (hasEnded || Date.now() > deadline) {
      await server.stop();
      throw new Error(`${command} ${args.join(' ')} did not listen on ${server.url}:\n${output}`);
    }
    await sleep(100);
  }
  return server;
}
