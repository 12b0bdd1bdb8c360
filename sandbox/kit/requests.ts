import type { Handler, Reply, SandboxRequest } from './http.js';

/** Thrown from any depth of a handler to answer with `reply`. */
export class Refusal extends Error {
  constructor(readonly reply: Reply) {
    super(`Refused with ${reply.status}: ${JSON.stringify(reply.body)}`);
  }
}

/** Turns a thrown `Refusal` into its reply. */
export function refusing(handler: Handler): Handler {
  return async (request) => {
    try {
      return await handler(request);
    } catch (error) {
      if (error instanceof Refusal) return error.reply;
      throw error;
    }
  };
}

/** The decoded `user:password`. */
export function basicOf({ headers }: SandboxRequest): string | undefined {
  const encoded = /^Basic (\S+)$/.exec(headers.authorization ?? '')?.[1];
  return encoded && Buffer.from(encoded, 'base64').toString();
}

export function bearerOf({ headers }: SandboxRequest): string | undefined {
  return /^Bearer (\S+)$/.exec(headers.authorization ?? '')?.[1];
}

/** Undefined unless the body is JSON and is declared as such. */
export function jsonOf({ headers, body }: SandboxRequest): unknown {
  if (!headers['content-type']?.startsWith('application/json')) return undefined;
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** The parts of a multipart body by name, each with its file name if it has one. Only text survives as sent. */
export function partsOf({
  headers,
  body,
}: SandboxRequest): Record<string, { fileName?: string; text: string }> {
  const boundary = /^multipart\/form-data; boundary=(.+)$/.exec(headers['content-type'] ?? '')?.[1];
  const parts = boundary ? body.split(`--${boundary}`) : [];
  return Object.fromEntries(
    parts.flatMap((part) => {
      const [, name, fileName, text = ''] =
        / name="(.*?)"(?:; filename="(.*?)")?.*?\r\n\r\n(.*)\r\n$/s.exec(part) ?? [];
      return name ? [[name, { fileName, text }]] : [];
    }),
  );
}

/** Keys are such as `PUT /things/{id}/stage`. Each gets the path's first parameter. */
export type Routes<Answer> = Record<string, (request: SandboxRequest, id: string) => Answer>;

export function findRoute<Answer>(
  routes: Routes<Answer>,
  request: SandboxRequest,
  prefix = '',
): (() => Answer) | undefined {
  for (const [route, answer] of Object.entries(routes)) {
    const pattern = route
      .replace(' ', ` ${prefix}`)
      .replaceAll('.', '\\.')
      .replace(/\{\w+\}/g, '([^/]+)');
    const match = new RegExp(`^${pattern}$`).exec(`${request.method} ${request.path}`);
    if (match) return () => answer(request, decodeURIComponent(match[1] ?? ''));
  }
  return undefined;
}

/** Answers 404 where no route matches. */
export function routing(routes: Routes<Reply | Promise<Reply>>): Handler {
  return refusing((request) => findRoute(routes, request)?.() ?? { status: 404 });
}
