/** What can be sent to an integration's workflow from Temporal's UI or CLI, and the input that each takes. */
import { z } from 'zod';

const optional = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((input) => input ?? {}, z.strictObject(shape));

export const COMMAND_INPUTS = {
  syncNow: optional({ full: z.boolean().optional() }),
  dataChanged: optional({ changed: z.array(z.string()).optional() }),
  confirmRemovals: optional({ model: z.string().optional() }),
};

export interface Command {
  name: keyof typeof COMMAND_INPUTS | 'pause' | 'resume';
  /** As it was sent. */
  input?: unknown;
}
