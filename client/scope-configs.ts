import { batches } from '../core/batches.js';
import { ConflictError } from '../core/errors.js';
import type { ScopeConfig, ScopeSettings } from '../core/privacy/settings.js';
import {
  fenceOut,
  findUsersOfScope,
  getScopeConfig,
  updateScopeConfig,
} from '../store/privacy/scope-configs.js';
import type { ClientContext } from './context.js';

export class ScopeConfigs {
  constructor(private readonly context: ClientContext) {}

  /** @internal Each integration that uses it adopts the change when it wakes, also if it is paused. */
  async update(
    id: string,
    revision: string | undefined,
    edit: (current: ScopeSettings) => ScopeSettings,
  ): Promise<ScopeConfig> {
    const { db, signaller } = this.context;
    const users = await signaller.transaction(async (tx, wake) => {
      const { id: _, revision: latest, ...current } = await getScopeConfig(tx, id, 'update');
      if (revision !== undefined && revision !== latest)
        throw new ConflictError(
          `Someone else has changed the scope config "${id}". Load it again, and repeat your change.`,
        );
      await updateScopeConfig(tx, id, edit(current));
      const ids = await findUsersOfScope(tx, id);
      for (const user of ids) await wake({ kind: 'integration', id: user });
      return ids;
    });
    for (const some of batches(users, { count: 20 })) await fenceOut(db, some);
    return getScopeConfig(db, id);
  }
}
