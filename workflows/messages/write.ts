export const WRITE_WORKFLOW = 'writeWorkflow';

export function writeWorkflowId(writeId: string): string {
  return `write:${writeId}`;
}
