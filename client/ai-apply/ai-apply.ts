import type { ClientContext } from '../context.js';
import { Applications } from './applications.js';
import { Postings } from './postings.js';
import { Qa } from './qa.js';

export class AiApply {
  readonly postings: Postings;
  readonly qa: Qa;
  /** @internal */
  readonly applications: Applications;

  constructor(context: ClientContext) {
    const { db, signaller } = context;
    this.postings = new Postings(db, signaller);
    this.applications = new Applications(context);
    this.qa = new Qa(db, signaller);
  }
}
