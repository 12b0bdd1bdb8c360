import type { Application } from '../../core/apply/application.js';
import { insertApplication } from '../../store/apply/applications.js';
import { saveCandidateData, type CandidateData } from '../../store/apply/candidate-data.js';
import { spendToken, type RevisionKey } from '../../store/apply/revisions.js';
import { transaction, type Database } from '../../store/database.js';
import type { Vault } from '../../store/access/vault.js';
import type { Doorbell } from '../doorbell.js';

export class Applications {
  constructor(
    private readonly db: Database,
    private readonly doorbell: Doorbell,
  ) {}

  /** Stores valid answers to a revision, spends the token with them, and starts the workflow. */
  async create(
    vault: Vault,
    revision: RevisionKey,
    data: CandidateData,
    token?: string,
  ): Promise<Application> {
    const application = await transaction(this.db, async (tx) => {
      const created = await insertApplication(tx, revision);
      if (token) await spendToken(tx, token, created.id);
      await saveCandidateData(tx, vault, created.id, data);
      return created;
    });
    this.doorbell.ring(application.id);
    return application;
  }
}
