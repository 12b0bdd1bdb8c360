/** Receives forms with their files intact. */
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import {
  createClock,
  startServer,
  type Handler,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';

interface ReceivedFile {
  name: string;
  type: string;
  bytes: Buffer;
}

export interface Received {
  /** Without the empty ones. A name that was sent several times has an array. */
  fields: Record<string, string | string[]>;
  files: Record<string, ReceivedFile>;
}

/** The kit reads bodies as text, which would mangle a file, so a relay in front hands them on in base64. */
export async function startUploadServer(handler: Handler): Promise<SandboxServer> {
  const server = await startServer(handler, createClock());
  const relay = createServer((incoming, outgoing) => {
    const drop = (): void => void outgoing.destroy();
    buffer(incoming).then((bytes) => {
      const { method, url } = incoming;
      const headers = { ...incoming.headers };
      delete headers['content-length'];
      forward(server.url + url, { method, headers, agent: false }, (reply) => {
        reply.on('error', drop).pipe(outgoing.writeHead(reply.statusCode ?? 500, reply.headers));
      })
        .on('error', drop)
        .end(bytes.toString('base64'));
    }, drop);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  return {
    ...server,
    url: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`,
    close() {
      relay.close().closeAllConnections();
      return server.close();
    },
  };
}

export async function readForm({ body, headers }: SandboxRequest): Promise<Received> {
  const type = { 'content-type': headers['content-type'] ?? '' };
  const data = await new Response(Buffer.from(body, 'base64'), { headers: type }).formData();
  const { fields, files }: Received = { fields: {}, files: {} };
  for (const [name, value] of data) {
    if (typeof value !== 'string') {
      if (value.name)
        files[name] = { name: value.name, type: value.type, bytes: Buffer.from(await value.arrayBuffer()) };
    } else if (value !== '') {
      const earlier = fields[name];
      fields[name] = earlier === undefined ? value : [earlier, value].flat();
    }
  }
  return { fields, files };
}
