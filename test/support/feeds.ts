import { uniqueId } from './basics.js';
import { startReceiver } from './receiver.js';

export const json = (body, headers = {}) => ({ body: JSON.stringify(body), headers });

export const people = (count, fields = () => ({})) =>
  Array.from({ length: count }, (_, at) => ({ id: at + 1, name: `Person ${at + 1}`, ...fields(at + 1) }));

/** Connects a feed to a loopback source. `answer` gets each request's query and the request, or is the reply itself. */
export async function connectFeed({ api }, answer, config = {}) {
  const handlerOf = (reply) => (request) => {
    const query = Object.fromEntries(new URL(request.url, 'http://source.test').searchParams);
    const given = typeof reply === 'function' ? reply(query, request) : reply;
    return typeof given === 'string' || Buffer.isBuffer(given) ? { body: given } : given;
  };
  const source = await startReceiver(handlerOf(answer));
  const id = uniqueId();
  const run = await api.add({
    id,
    provider: 'feed',
    ...config,
    settings: { url: `${source.url}/export`, ...config.settings },
  });
  return {
    id,
    run,
    source,
    serve(next) {
      source.answer = handlerOf(next);
      return api.sync(id);
    },
    ids: async () => (await api.records(id, 'rows')).map((record) => record.id),
  };
}
