/** Lower-case words without accents or punctuation: `Prénom :` gives `prenom`. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replaceAll('ł', 'l')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Folds an identifier, where capitals also start words: `user[firstName]` gives `user first name`. */
export function foldIdentifier(name: string): string {
  return fold(name.replace(/([a-z])([A-Z\d])/g, '$1 $2'));
}

/** Matches a folded text that is one of the patterns and nothing more. */
export function exactly(...patterns: string[]): RegExp {
  return new RegExp(`^(?:${patterns.join('|')})$`);
}

/** Matches a folded text that holds one of the patterns as whole words. */
export function mentions(...patterns: string[]): RegExp {
  return new RegExp(`\\b(?:${patterns.join('|')})\\b`);
}
