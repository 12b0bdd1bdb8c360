import { InvalidArgumentError, Option } from 'commander';

// Parsers for commander's options.

/** Repeat the flag, or separate values by commas. */
export function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())].filter(Boolean);
}

/** Repeated `name=value`. A value that starts with `{` or `[` is JSON. */
export function pairs(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [name]: /^[{[]/.test(value) ? json(value) : value };
}

export function json(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError('It is not valid JSON. Put it in single quotes.');
  }
}

export function integer(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function viewOption(): Option {
  return new Option(
    '--view <view>',
    "changes to the provider's own records, or to the unified ones (default: raw)",
  ).choices(['raw', 'unified']);
}
