export const TASK_QUEUE = 'syncline';

/** Deliveries have slots of their own, so that slow receivers cannot take those of syncs. */
export const DELIVERY_QUEUE = 'syncline-delivery';

/** A browser needs far more memory than a sync, so form work has a few slots of its own. */
export const APPLY_QUEUE = 'syncline-apply';
