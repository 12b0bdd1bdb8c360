import { IncomingMessage } from 'node:http';

const ASKS_FOR_UPGRADE = Symbol('upgrade');

/**
 * Once a server takes WebSockets, Node hands it every request with an `Upgrade` header as a bare stream. Java's client
 * and `curl --http2` offer `h2c` that way. This has them served as usual, which is how to decline the offer.
 */
export class WebSocketsOnly extends IncomingMessage {
  declare [ASKS_FOR_UPGRADE]: boolean;

  get upgrade(): boolean {
    return this[ASKS_FOR_UPGRADE] && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(value: boolean) {
    this[ASKS_FOR_UPGRADE] = value;
  }
}
