import { isIP } from 'node:net';
import { connect as startTls } from 'node:tls';
import type { Transport } from '../../client/realtime/transport.js';
import type { HttpClient } from '../../connectors/http/client.js';
import { isSecure, withoutBrackets } from '../../connectors/http/hosts.js';

/** Sends all of the realtime client's connections through the outbound guard. */
export function guardedTransport(http: HttpClient): Transport {
  return {
    async post(url, headers, body) {
      const response = await http.send({
        url,
        method: 'POST',
        headers,
        body,
        timeoutMs: 15_000,
        maxBytes: 2 ** 20,
      });
      return { status: response.status, text: response.body.toString() };
    },
    async connect(url) {
      const socket = await http.guard.connectTo(url);
      const host = withoutBrackets(url.hostname);
      return isSecure(url) ? startTls({ socket, host, servername: isIP(host) ? undefined : host }) : socket;
    },
  };
}
