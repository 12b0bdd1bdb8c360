import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { codeOf, InputError } from '../../core/errors.js';

// Postgres is next door to its usual port, which a user's own server may want later.
export const USUAL_PORTS = { http: 4000, postgres: 5433, temporal: 7233, temporalUi: 8233 };

const LOOPBACK = '127.0.0.1';
/** Below the ports that Linux and macOS give to any socket that names none, such as an outgoing one. */
const SPARE = { from: 20_000, to: 29_999 };
const TRIES = 100;

const reserved = new Set<number>();

/**
 * A loopback port for a server that has yet to start: the preferred one if it is free, else a spare one.
 * It stays ours until this process ends, so the server can also restart on it.
 */
export async function reservePort(preferred?: number): Promise<number> {
  if (preferred && (reserved.has(preferred) || (await claim(preferred))) && (await isFree(preferred)))
    return preferred;
  for (let tries = 0; tries < TRIES; tries++) {
    const port = randomInt(SPARE.from, SPARE.to + 1);
    if ((await claim(port)) && (await isFree(port))) return port;
  }
  throw new InputError(
    `Found no free port from ${SPARE.from} to ${SPARE.to}. Stop the program that holds them.`,
  );
}

/** The UDP port of the same number is a lock among Syncline's processes, which even kill -9 releases. */
async function claim(port: number): Promise<boolean> {
  const lock = createSocket('udp4').bind(port, LOOPBACK).unref();
  const isOurs = await binds(lock);
  if (isOurs) reserved.add(port);
  else lock.close();
  return isOurs;
}

async function isFree(port: number): Promise<boolean> {
  const probe = createServer((socket) => socket.destroy()).listen(port, LOOPBACK);
  if (!(await binds(probe))) return false;
  await once(probe.close(), 'close');
  return true;
}

async function binds(socket: NodeJS.EventEmitter): Promise<boolean> {
  try {
    await once(socket, 'listening');
    return true;
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE' || codeOf(error) === 'EACCES') return false;
    throw error;
  }
}
