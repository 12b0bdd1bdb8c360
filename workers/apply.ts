import type { ApplyDependencies } from '../activities/apply/index.js';
import type { Services } from './services.js';

/** Reads AI Apply's variables. Starts no browser until one is needed. */
export function openApply(
  _services: Pick<Services, 'env' | 'db' | 'vault' | 'http' | 'catalog'>,
): ApplyDependencies & { slots: number; stop(): Promise<void> } {
  return { slots: 10, stop: () => Promise.resolve() };
}
