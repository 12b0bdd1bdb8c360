import { execute, type Database } from '../database.js';

/** Of one integration: the wait that is under way, and the one that later readers share. */
interface Waits {
  current: Promise<unknown>;
  next?: Promise<void>;
}

/**
 * Waits for the page or batch that is being saved. Its records are stamped before now but not yet visible, so a reader
 * who sends the present time as the next `updated_after` would otherwise never see them. An integration's readers
 * wait together, on one connection.
 */
export function inFlightWaiter(db: Database): (integrationId: string) => Promise<void> {
  const waitsById = new Map<string, Waits>();
  return (id) => {
    const waits = waitsById.get(id) ?? { current: Promise.resolve() };
    waitsById.set(id, waits);
    return (waits.next ??= waits.current.then(async () => {
      waits.next = undefined;
      const wait = execute(db, 'select from syncline.integrations where id = $1 for share', [id]);
      waits.current = wait.catch(() => {});
      await wait.finally(() => waits.next ?? waitsById.delete(id));
    }));
  };
}
