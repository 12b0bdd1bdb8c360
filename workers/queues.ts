import {
  BULK_QUEUE,
  DELIVERY_QUEUE,
  FORMS_QUEUE,
  SEND_QUEUE,
  TASK_QUEUE,
} from '../workflows/messages/queues.js';

/** The task queues, by the names that `syncline worker --queues` takes. */
export const QUEUES = {
  main: TASK_QUEUE,
  bulk: BULK_QUEUE,
  sends: SEND_QUEUE,
  deliveries: DELIVERY_QUEUE,
  forms: FORMS_QUEUE,
};

export type QueueName = keyof typeof QUEUES;
export const QUEUE_NAMES = Object.keys(QUEUES) as QueueName[];
