/** Splits items into batches of bounded count and total size. An item over the size limit goes alone. */
export function* batches<T>(
  items: Iterable<T>,
  limits: { count: number; size?: number; sizeOf?: (item: T) => number },
): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const item of items) {
    const itemSize = limits.sizeOf?.(item) ?? 0;
    if (batch.length >= limits.count || (batch.length > 0 && size + itemSize > (limits.size ?? Infinity))) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(item);
    size += itemSize;
  }
  if (batch.length > 0) yield batch;
}
