import type { Model } from './provider.js';

/** The key where the user has chosen none. A snapshot's rows are then matched by their content. */
export function defaultKeyFields({ keyFields, isSnapshot }: Partial<Model> = {}): readonly string[] {
  return keyFields ?? (isSnapshot ? [] : ['id']);
}
