import type { Connection } from '../../server/connect-links/connection.js';
import type { LinkView } from '../../server/connect-links/view.js';
import { ask } from './api.js';

/** A finished link no longer gives its token, and the answer to finishing may be lost. So it is kept from before. */
let owed: [LinkView, Connection] | undefined;

export async function finish(view: LinkView, connection: Connection): Promise<void> {
  owed = [view, connection];
  await ask('POST', '/finish');
  tellMaker();
}

/** The page that frames this one gets a message. Otherwise the visitor goes to the return URL, if there is one. */
export function tellMaker(): void {
  if (!owed) return;
  const [{ return_url: returnUrl, frame_origins: framers = [] }, { id, token }] = owed;
  owed = undefined;
  if (top !== self) {
    const known = location.ancestorOrigins?.[0];
    for (const origin of framers.filter((framer) => framer === (known ?? framer)))
      parent.postMessage({ type: 'syncline:connected', integration_id: id, token }, origin);
  } else if (returnUrl) {
    const url = new URL(returnUrl);
    url.searchParams.set('integration_id', id);
    url.searchParams.set('token', token);
    location.assign(url);
  }
}
