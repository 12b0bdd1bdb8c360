import { ProxySettings } from './proxy-settings.js';

/** Sends this process's `fetch` through the proxy. It is unguarded, so only for addresses that the operator gave. */
export async function proxyFetch(env: NodeJS.ProcessEnv): Promise<void> {
  const settings = new ProxySettings(env);
  if (!settings.isSet) return;
  // Loaded late, so that commands start quickly.
  const { Agent, Pool, ProxyAgent, setGlobalDispatcher } = await import('undici');
  const agent = new Agent({
    factory(origin, options) {
      const proxy = settings.proxyFor(new URL(origin));
      if (!proxy) return new Pool(origin, options);
      const token = proxy.headers['proxy-authorization'];
      return new ProxyAgent({ uri: proxy.url.href, token, proxyTunnel: false });
    },
  });
  setGlobalDispatcher(agent);
}
