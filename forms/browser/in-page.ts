/** Puts the code of `page/` into every document, and calls it from here. */
import type { ElementHandle, Frame } from 'playwright-core';
import * as page from './page/index.js';

type Functions = {
  [
    Name in keyof typeof page as (typeof page)[Name] extends (...args: never[]) => unknown ? Name : never
  ]: (typeof page)[Name];
};

const GLOBAL = '__synclineForms';
const CALL_TIMEOUT_MS = 20_000;

function sourceOf(value: unknown): string {
  const kind = Object.prototype.toString.call(value);
  if (kind === '[object Map]') return 'new Map()';
  const isCode = typeof value === 'function' || kind === '[object RegExp]';
  return isCode ? String(value) : JSON.stringify(value);
}

export const PAGE_SCRIPT = `(() => {
  ${Object.entries(page)
    .map(([name, value]) => `const ${name} = ${sourceOf(value)};`)
    .join('\n')}
  Object.defineProperty(window, '${GLOBAL}', { value: { ${Object.keys(page).join(', ')} } });
  watchActivity();
})()`;

const callOf = (name: string, args: unknown[]): string => `${GLOBAL}.${name}(...${JSON.stringify(args)})`;

/** Playwright sets no limit on a script, and one in a busy or half-loaded frame may never return. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('The page does not respond.')), ms);
  });
  return Promise.race([work, limit]).finally(() => clearTimeout(timer));
}

export async function inPage<Name extends keyof Functions>(
  frame: Frame,
  name: Name,
  ...args: Parameters<Functions[Name]>
): Promise<Awaited<ReturnType<Functions[Name]>>> {
  // Playwright's own serializer is slow on a list of thousands of options.
  const call = `(async () => JSON.stringify({ result: await ${callOf(name, args)} }))()`;
  const reply = await within(CALL_TIMEOUT_MS, frame.evaluate<string>(call));
  return (JSON.parse(reply) as { result: Awaited<ReturnType<Functions[Name]>> }).result;
}

export function handleAt(frame: Frame, ref: number): Promise<ElementHandle> {
  return frame.evaluateHandle<Node>(callOf('elementAt', [ref]));
}
