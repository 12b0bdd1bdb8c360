// Each queue has worker slots of its own, so no kind of work can take those of another.

/** All workflows, and what is short or urgent: webhooks, commands and token renewal. */
export const TASK_QUEUE = 'syncline-main';

/** Loads, scheduled runs, erasure and retention. They run in slices, and take turns. */
export const BULK_QUEUE = 'syncline-bulk';

/** API writes. */
export const SEND_QUEUE = 'syncline-sends';

export const DELIVERY_QUEUE = 'syncline-deliveries';

/** A browser needs far more memory than a sync, so form work has few slots. */
export const FORMS_QUEUE = 'syncline-forms';

/** Where earlier releases ran their workflows. This code cannot replay those, so a worker hands them over. */
export const EARLIER_QUEUES = ['syncline'];
