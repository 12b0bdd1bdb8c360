import type { Vault } from '../../store/access/vault.js';
import { insertApplication } from '../../store/apply/applications.js';
import { saveCandidateData, type CandidateData } from '../../store/apply/candidate-data.js';
import { spendToken, type RevisionKey } from '../../store/apply/revisions.js';
import type { SendIdentity } from '../../store/sends/repeats.js';
import { acceptSend } from '../accept-send.js';
import type { ClientContext } from '../context.js';

export class Applications {
  constructor(private readonly context: ClientContext) {}

  /** `prepare` gives valid answers to a revision, and the token that they spend. Returns the id. */
  start(
    vault: Vault,
    identity: SendIdentity,
    prepare: () => Promise<{ revision: RevisionKey; data: CandidateData; token?: string }>,
  ): Promise<string> {
    return acceptSend(this.context, vault, { kind: 'application', ...identity }, async () => {
      const { revision, data, token } = await prepare();
      return async (tx) => {
        const id = await insertApplication(tx, vault, identity, revision);
        if (token) await spendToken(tx, token, id);
        await saveCandidateData(tx, vault, id, data);
        return id;
      };
    });
  }
}
