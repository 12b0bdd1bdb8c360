/**
 * Temporal's client follows the lower-case `https_proxy` and `http_proxy`, even to loopback, and its worker follows
 * neither. This has both connect directly, unless `grpc_proxy` asks otherwise.
 */
export function keepTemporalOffProxy(address = ''): void {
  const { env } = process;
  if (env.grpc_proxy || !(env.https_proxy || env.http_proxy)) return;
  const listed = (env.no_grpc_proxy || env.no_proxy || '').split(',');
  const hosts = new Set([...listed, 'localhost', '127.0.0.1', address.replace(/:\d+$|[[\]]/g, '')]);
  // An empty entry would match every host.
  env.no_grpc_proxy = [...hosts].filter(Boolean).join();
}
