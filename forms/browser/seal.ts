/** Keeps a parse from sending anything, whatever the page's scripts do when a field is touched. */
import type { BrowserContext, Request } from 'playwright-core';
import { PLACEHOLDER_MARK } from './placeholders.js';

export interface Seal {
  /** From here on, no request writes, carries a placeholder or leaves the page. */
  close(): void;
  /** Lets `step` load another page, as a link to a form's next step does. */
  allowingLinks<T>(step: () => Promise<T>): Promise<T>;
}

/** Open at first: some sites fetch their form by POST, and nothing has been entered yet. */
export async function installSeal(context: BrowserContext): Promise<Seal> {
  let closed = false;
  let linksAllowed = false;

  function isRefused(request: Request): boolean {
    if (request.method() !== 'GET' || PLACEHOLDER_MARK.test(request.url())) return true;
    return request.isNavigationRequest() && !linksAllowed;
  }

  await context.route('**', (route, request) => {
    if (!closed || !isRefused(request)) return route.continue();
    // 204 keeps the page where it is, and a wizard that saves each step goes on as if it had.
    return route.fulfill(request.isNavigationRequest() ? { status: 204 } : { json: {} });
  });
  await context.routeWebSocket(/./, (socket) => {
    if (closed) return;
    const server = socket.connectToServer();
    socket.onMessage((message) => closed || server.send(message));
  });

  return {
    close: () => void (closed = true),
    allowingLinks(step) {
      linksAllowed = true;
      return step().finally(() => (linksAllowed = false));
    },
  };
}
