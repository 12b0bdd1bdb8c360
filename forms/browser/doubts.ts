/** Says what a reading has left out, in words for an operator. */
import type { Button, Stray } from './page/types.js';

export const listed = (labels: string[]): string => labels.map((label) => `"${label}"`).join(', ');

export const quoted = (label: string): string => `"${label.length > 80 ? `${label.slice(0, 79)}…` : label}"`;

export const aboutStray = ({ name, isPassword }: Stray): string =>
  isPassword ? `The password field "${name}" is left empty.` : `The control "${name}" became no question.`;

export const aboutGroup = (title: string): string =>
  `"${title}" needs an entry, but adding one shows no field that can be read.`;

export function aboutButton(button: Button | undefined): string | undefined {
  if (!button) return "No button was found that sends the form. Name it in the posting's preview.";
  if (button.rivals.length === 0) return undefined;
  return `Any of ${listed([button.caption, ...button.rivals])} could send the form. Name the right one in the posting's preview.`;
}
