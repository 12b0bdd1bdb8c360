export const number = (count: number) => count.toLocaleString('en');

export const plural = (count: number, noun: string) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** `full_resync` becomes "Full resync", and `api_key` "API key". */
export function humanize(name: string): string {
  const words = name.toLowerCase().replaceAll('_', ' ');
  return words.replace(/\b(api|url|id|qa|smtp|ats)\b|^./g, (part) => part.toUpperCase());
}

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

/** In its largest unit of which there are at least two. */
export function duration(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= 2 * size) ?? ['ms', 1];
  return `${number(Math.floor(ms / size))} ${unit}`;
}
