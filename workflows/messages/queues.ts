export const TASK_QUEUE = 'syncline';

/** Deliveries have slots of their own, so that slow receivers cannot take those of syncs. */
export const DELIVERY_QUEUE = 'syncline-delivery';
