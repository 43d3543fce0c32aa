import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import compression from 'compression';
import express from 'express';
import session from 'express-session';

const sessions = () => session({ secret: 'test', resave: false, saveUninitialized: true });
const behind =
  (...middleware) =>
  (handler) =>
    express().use(...middleware.map((make) => make()), handler);

/** The ways in which a handler is served. */
export const stacks: [string, (handler: RequestListener) => RequestListener][] = [
  ['http', (handler) => handler],
  ['Express', behind()],
  ['compression', behind(compression)],
  ['express-session', behind(sessions)],
  ['both middlewares', behind(compression, sessions)],
];

/** Gives the function that starts a server on the loopback for one test, and gives its URL. */
export function useServer(): (listener: RequestListener) => Promise<string> {
  let server: Server | undefined;
  afterEach(() => {
    server?.close();
    server?.closeAllConnections();
  });
  return async (listener) => {
    server = createServer(listener).listen(0, '127.0.0.1');
    await once(server, 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  };
}
