import { MINUTE } from '../../core/duration.js';
import type { Listing } from '../../core/integrations/integration.js';
import type { ModelSync } from './model-sync.js';

/** A slow answer blurs the provider's clock by about this much. */
const CLOCK_BLUR_MS = 2 * MINUTE;

/** The listing asks for changes since a time that had not come yet, so it would miss those in between. */
export class WatermarkAhead extends Error {
  override name = 'WatermarkAhead';
}

/**
 * The watermark is read from one answer's `Date`, which may be wrong. The next listing shows that, also once the
 * wrong time has passed: the provider's clock has then lost ground on ours.
 */
export function checkWatermark(
  { state, source }: ModelSync,
  { since }: Listing,
  now: { fetchedAt: number; skewMs: number },
): void {
  if (since === null || state.watermark === null) return;
  const aheadMs = Math.max(state.watermark - now.fetchedAt, (state.skewMs ?? now.skewMs) - now.skewMs);
  if (aheadMs > Math.max(source.model.overlapMs ?? 0, CLOCK_BLUR_MS)) throw new WatermarkAhead();
}
