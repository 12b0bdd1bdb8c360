import type { Json } from '../../core/json.js';

// JSON source text access, which TypeScript's own library does not describe yet.
declare global {
  interface JSON {
    rawJSON(text: string): object;
    isRawJSON?(value: unknown): boolean;
  }
}

/** A number that a double would round stays as written, and `JSON.stringify` prints it so. */
export function parseExactly(text: string): unknown {
  return JSON.parse(text, (_field, value: unknown, context?: { source: string }) =>
    typeof value === 'number' && context && context.source !== String(value)
      ? JSON.rawJSON(context.source)
      : value,
  );
}

/** Whether it is an object or an array. An exact number is neither, whatever `typeof` says. */
export function isNested(value: unknown): value is Record<string, Json> {
  return typeof value === 'object' && value !== null && !JSON.isRawJSON?.(value);
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? null, null, 2);
}
