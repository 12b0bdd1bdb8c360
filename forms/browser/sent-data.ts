/** What a page's requests carried, decoded as far as it can be. */
import { isUtf8 } from 'node:buffer';
import type { Request } from 'playwright-core';

export interface SentData {
  /** Fields of forms and queries, and the leaves of JSON under their innermost key. A file's value is its name. */
  fields: [name: string, value: string][];
  /** Whole bodies, and whatever stood in one as base64. */
  blobs: Buffer[];
  /** The browser sent a form by itself, so each named control is in it as it stood. */
  isNativeForm: boolean;
  /** A body was withheld or is not text, so anything may be in it. */
  isOpaque: boolean;
}

const BASE64 = /^(?:data:[^,]*,)?([A-Za-z\d+/_\r\n-]{24,}={0,2})$/;

const QUERY = /^[^\s=&]+=[^\s&]*(&[^\s=&]+=[^\s&]*)+$/;

/** Values are often JSON, base64 or a whole form in their turn. */
function leavesOf(name: string, value: unknown, blobs: Buffer[]): SentData['fields'] {
  if (typeof value === 'object' && value !== null) {
    const leaves = Object.entries(value).flatMap(([key, inner]) =>
      leavesOf(Array.isArray(value) ? name : key, inner, blobs),
    );
    return leaves.length > 0 ? leaves : [[name, '']];
  }
  const text = typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
  const encoded = BASE64.exec(text)?.[1];
  const blob = encoded === undefined ? undefined : Buffer.from(encoded, 'base64');
  if (blob) blobs.push(blob);
  const inner = QUERY.test(text)
    ? [...new URLSearchParams(text)].map(([key, item]) => ({ [key]: item }))
    : jsonIn(blob?.toString() ?? text);
  return [[name, blob ? text.slice(0, 1000) : text], ...(inner ? leavesOf(name, inner, blobs) : [])];
}

function jsonIn(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the body is neither a form nor text. */
async function fieldsIn(body: Buffer, contentType: string): Promise<[string, unknown][] | undefined> {
  if (/multipart\/form-data/i.test(contentType)) {
    const form = await new Response(new Uint8Array(body), { headers: { 'content-type': contentType } })
      .formData()
      .catch(() => undefined);
    const valueOf = async (value: string | File): Promise<string> =>
      typeof value === 'string'
        ? value
        : /json/.test(value.type)
          ? value.text()
          : value.size > 0
            ? value.name
            : '';
    return (
      form &&
      Promise.all(
        [...form].map(async ([name, value]): Promise<[string, string]> => [name, await valueOf(value)]),
      )
    );
  }
  if (!isUtf8(body)) return undefined;
  const text = body.toString();
  const json = jsonIn(text);
  if (json) return [['', json]];
  return /urlencoded/i.test(contentType) ? [...new URLSearchParams(text)] : [['', text]];
}

export async function readSent(request: Request): Promise<SentData> {
  const hasBody = !['GET', 'HEAD', 'OPTIONS'].includes(request.method());
  const body = hasBody ? request.postDataBuffer() : null;
  const contentType = request.headers()['content-type'];
  const inBody = body ? await fieldsIn(body, contentType ?? '') : contentType && hasBody ? undefined : [];
  const blobs = body ? [body] : [];
  const given = [...new URL(request.url()).searchParams, ...(inBody ?? [])];
  return {
    fields: given.flatMap(([name, value]) => leavesOf(name, value, blobs)),
    blobs,
    isNativeForm: request.isNavigationRequest() && given.length > 0,
    isOpaque: inBody === undefined,
  };
}

/** Socket.IO puts a number before its JSON. */
export function readFrame(payload: string | Buffer): SentData {
  const blobs = [Buffer.from(payload)];
  const isOpaque = typeof payload !== 'string';
  const fields = isOpaque ? [] : leavesOf('', payload.replace(/^\d+(?=[[{])/, ''), blobs);
  return { fields, blobs, isNativeForm: false, isOpaque };
}
