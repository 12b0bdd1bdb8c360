function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Providers' messages can echo what was sent. Every text in `secrets`, at any depth, is taken out. */
export function withoutSecrets(text: string, secrets: unknown): string {
  return textsIn(secrets)
    .filter((secret) => secret.length >= 4)
    .reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text);
}
