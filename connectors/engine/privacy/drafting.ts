import type { Rule } from '../../../core/privacy/rules.js';
import type { Terms } from '../../../core/privacy/settings.js';
import type { Provider } from '../provider.js';
import type { Unified } from '../unified.js';

/** What the rules of one integration's models are worked out from. */
export interface Drafting {
  provider: Provider;
  unified: Unified | undefined;
  terms: Terms;
  /** By unified list: what it may show. */
  lists: Record<string, Rule>;
  keysOf: (model: string) => readonly string[];
}
