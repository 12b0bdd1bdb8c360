import { createHash } from 'node:crypto';

export interface Random {
  /** Both bounds are included. */
  int(min: number, max: number): number;
  pick<T>(items: readonly T[]): T;
  /** Up to `count` distinct items, in their original order. */
  sample<T>(items: readonly T[], count: number): T[];
  /** 24 base58 characters. */
  id(): string;
}

const BASE58 = [...'123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'];

/** The same seed gives the same values. Not for secrets. */
export function createRandom(seed: number | string): Random {
  let state = createHash('sha256').update(String(seed)).digest().readUInt32BE() || 1;

  function int(min: number, max: number): number {
    // Marsaglia's 32-bit xorshift.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return min + Math.floor(((state >>> 0) / 2 ** 32) * (max - min + 1));
  }

  function pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw new Error('Cannot pick from an empty list.');
    return items[int(0, items.length - 1)] as T;
  }

  function sample<T>(items: readonly T[], count: number): T[] {
    const kept = [...items];
    while (kept.length > count) kept.splice(int(0, kept.length - 1), 1);
    return kept;
  }

  return { int, pick, sample, id: () => Array.from({ length: 24 }, () => pick(BASE58)).join('') };
}
