/** Text that a `text` column takes. Different inputs stay different, so it is safe for ids. */
export function storableText(text: string): string {
  return /\0|\p{Surrogate}/u.test(text) ? JSON.stringify(text) : text;
}
