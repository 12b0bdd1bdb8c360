import { rmSync } from 'node:fs';
import process from 'node:process';

export default async function tearDown() {
  await Promise.all(globalThis.testServers.map((server) => server.stop()));
  rmSync(process.env.TEST_DIR, { recursive: true, force: true, maxRetries: 3 });
}
