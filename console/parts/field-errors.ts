/**
 * The API words a refusal as `settings.url: Give a URL; models: Name one`. What is about none of `fields`
 * is the `rest`. A fault within a field, such as in one of its headers, goes to that field.
 */
export function sortErrors(message: string | undefined, fields: string[]) {
  const byField: Record<string, string> = {};
  const rest: string[] = [];
  for (const issue of message?.split(/; (?=[\w.-]+: )/) ?? []) {
    const field = fields.find((name) => issue.startsWith(`${name}: `) || issue.startsWith(`${name}.`));
    if (field) byField[field] ??= issue.slice(field.length + 1).trim();
    else rest.push(issue);
  }
  return { byField, rest: rest.join('; ') };
}

export type FieldErrors = Record<string, string | undefined>;
