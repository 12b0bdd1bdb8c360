/** Node's module hooks for the project's TypeScript, which imports `x.ts` as `x.js`. */
import { existsSync } from 'node:fs';
import { fileURLToPath, URL } from 'node:url';
import { transformFileSync } from '@swc/core';

const ROOT = new URL('../../../', import.meta.url).href;
const GLOBALS = new URL('globals.js', import.meta.url).href;

const isSource = (url) => url.startsWith(ROOT) && url.endsWith('.ts');

export function resolve(specifier, context, nextResolve) {
  if (specifier === '@jest/globals') return nextResolve(GLOBALS, context);
  const source = specifier.startsWith('.') && new URL(specifier.replace(/\.js$/, '.ts'), context.parentURL);
  return nextResolve(
    source && isSource(source.href) && existsSync(source) ? source.href : specifier,
    context,
  );
}

export function load(url, context, nextLoad) {
  if (!isSource(url)) return nextLoad(url, context);
  const { code } = transformFileSync(fileURLToPath(url), {
    jsc: { target: 'es2023', parser: { syntax: 'typescript' } },
    sourceMaps: 'inline',
    inlineSourcesContent: false,
  });
  return { format: 'module', source: code, shortCircuit: true };
}
