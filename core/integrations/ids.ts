/** "Müller & Söhne" becomes `muller-sohne`. Empty for a name without Latin letters. */
export function idFromName(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return plain.match(/[a-z\d]+/g)?.join('-') ?? '';
}
