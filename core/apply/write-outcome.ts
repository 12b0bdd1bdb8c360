import { z } from 'zod';
import { receiptOfWrite, type Outcome } from '../sends/lifecycle.js';
import type { WriteStatus } from '../writes.js';

const resultSchema = z
  .object({ warnings: z.array(z.object({ message: z.string() })) })
  .catch({ warnings: [] });

/** What its write means for an application. An ATS's own words may quote an answer, so they stay with the write. */
export function outcomeOfWrite(id: string, write: WriteStatus | undefined): Outcome {
  if (!write)
    return { status: 'unknown', reason: `Write ${id} was erased, with its integration or its person.` };
  const { integration_id: ats, status, result } = write;
  if (status === 'PENDING') return { status: 'pending', receipt: receiptOfWrite(id) };
  const details = `Write ${id} has the details.`;
  if (status === 'FAILED')
    return { status: 'rejected', reason: `${ats} refused the application. ${details}` };
  if (status === 'UNKNOWN')
    return { status: 'unknown', reason: `${ats} may or may not have the application. ${details}` };
  const { warnings } = resultSchema.parse(result);
  // The source is not one of the candidate's answers.
  if (warnings.some(({ message }) => !message.startsWith('The application lacks its source.')))
    return { status: 'unknown', reason: `${ats} has the application, but not every answer. ${details}` };
  const remark = warnings.length > 0 ? ', without its source' : '';
  return { status: 'submitted', evidence: `${ats} took it as write ${id}${remark}.` };
}
