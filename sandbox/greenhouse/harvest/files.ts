import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface FileHost {
  url: string;
  /** Every download so far. `authorization` should never be set: this origin is not Greenhouse's. */
  requests: { path: string; authorization: string | undefined; status: number }[];
  /** Every link signed so far answers 403. */
  expireLinks(): void;
  /** A link that was never given before. `read` gives undefined once the file is gone. */
  sign(filename: string, expiresAt: number, read: () => Buffer | undefined): string;
  close(): Promise<void>;
}

/** The object store behind attachment links. It has a server of its own because it sends bytes, not text. */
export async function startFileHost(now: () => number): Promise<FileHost> {
  const links = new Map<string, { expiresAt: number; read: () => Buffer | undefined }>();
  const requests: FileHost['requests'] = [];

  function answer(signature: string, authorization?: string): [status: number, body: Buffer | string] {
    const link = links.get(signature);
    if (authorization) return [400, '<Error><Code>InvalidArgument</Code></Error>'];
    if (!link || link.expiresAt <= now()) return [403, '<Error><Code>AccessDenied</Code></Error>'];
    const file = link.read();
    return file ? [200, file] : [404, '<Error><Code>NoSuchKey</Code></Error>'];
  }

  const server = createServer(({ url: target = '', headers: { authorization } }, response) => {
    const { pathname, searchParams } = new URL(target, 'http://127.0.0.1');
    const [status, body] = answer(searchParams.get('Signature') ?? '', authorization);
    requests.push({ path: pathname, authorization, status });
    const fileType = pathname.endsWith('.pdf') ? 'application/pdf' : 'application/octet-stream';
    response.statusCode = status;
    response.setHeader('content-type', status === 200 ? fileType : 'application/xml').end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    requests,
    expireLinks: () => links.clear(),
    sign(filename, expiresAt, read) {
      const signature = randomUUID();
      links.set(signature, { expiresAt, read });
      const expires = Math.floor(expiresAt / 1000);
      return `${url}/attachments/${encodeURIComponent(filename)}?Expires=${expires}&Signature=${signature}`;
    },
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
