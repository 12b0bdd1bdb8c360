import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A loopback TCP proxy that can stand for a broken network. */
export interface Relay {
  port: number;
  /** Lets no byte through, and closes nothing. Returns what ends it: the bytes then go on, or their connections break. */
  partition(): (how: 'resume' | 'reset') => void;
  close(): void;
}

export async function startRelay(targetPort: number): Promise<Relay> {
  const sockets = new Set<Socket>();
  let isCut = false;

  function forward(from: Socket, to: Socket): void {
    sockets.add(from.setNoDelay());
    from.on('data', (bytes) => to.write(bytes));
    from.on('error', () => to.destroy());
    from.on('close', () => (sockets.delete(from), to.end()));
    if (isCut) from.pause();
  }
  const server = createServer((client) => {
    const target = connect(targetPort, '127.0.0.1');
    forward(client, target);
    forward(target, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    partition() {
      isCut = true;
      for (const socket of sockets) socket.pause();
      return (how) => {
        isCut = false;
        for (const socket of sockets)
          if (how === 'resume') socket.resume();
          else socket.destroy();
      };
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
