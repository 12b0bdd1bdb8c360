/**
 * Reads on while its caller is busy, until `isFull`, and yields all that has gathered since the last yield.
 * A failure is thrown after the items that came before it.
 */
export async function* readAhead<T>(
  source: AsyncIterator<T>,
  isFull: (ready: readonly T[]) => boolean,
): AsyncGenerator<T[]> {
  const ready: T[] = [];
  let reading: Promise<void> | undefined;
  let end: { error?: unknown } | undefined;

  function read(): void {
    if (reading || end || (ready.length > 0 && isFull(ready))) return;
    reading = source
      .next()
      .then(
        (item) => void (item.done ? (end = {}) : ready.push(item.value)),
        (error: unknown) => void (end = { error }),
      )
      .then(() => {
        reading = undefined;
        read();
      });
  }

  try {
    for (read(); reading ?? ready.length > 0;) {
      if (ready.length === 0) await reading;
      const items = ready.splice(0);
      read();
      if (items.length > 0) yield items;
    }
    if (end && 'error' in end) throw end.error;
  } finally {
    end ??= {};
  }
}
