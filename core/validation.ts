import type { z } from 'zod';
import { InputError } from './errors.js';

export function describeIssues(issues: readonly z.core.$ZodIssue[], under: readonly string[] = []): string {
  const shown = issues.slice(0, 10).map(({ path, message }) => {
    const field = [...under, ...path.map(String)].join('.');
    return field ? `${field}: ${message}` : message;
  });
  return shown.join('; ');
}

/** Parses a caller's input, or throws an `InputError` that names each field at fault. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown, ...under: string[]): T {
  const result = schema.safeParse(input);
  if (!result.success) throw new InputError(describeIssues(result.error.issues, under));
  return result.data;
}
