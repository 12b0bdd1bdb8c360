import type { Application } from '../../core/apply/application.js';
import type { Vault } from '../../store/access/vault.js';
import { insertApplication } from '../../store/apply/applications.js';
import { saveCandidateData, type CandidateData } from '../../store/apply/candidate-data.js';
import { spendToken, type RevisionKey } from '../../store/apply/revisions.js';
import type { WorkflowSignaller } from '../workflow-signaller.js';

export class Applications {
  constructor(private readonly signaller: WorkflowSignaller) {}

  /** Stores valid answers to a revision, spends the token with them, and starts the workflow. */
  create(vault: Vault, revision: RevisionKey, data: CandidateData, token?: string): Promise<Application> {
    return this.signaller.transaction(async (tx, wake) => {
      const created = await insertApplication(tx, revision);
      if (token) await spendToken(tx, token, created.id);
      await saveCandidateData(tx, vault, created.id, data);
      await wake({ kind: 'application', id: created.id });
      return created;
    });
  }
}
