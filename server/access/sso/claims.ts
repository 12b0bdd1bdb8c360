/** From what the provider says of someone to a name and groups. */
import { z } from 'zod';
import { objectIn } from '../../../core/json.js';
import { hashSecret } from '../../../store/access/api-keys.js';
import type { Person } from '../../../store/access/sso-sessions.js';
import type { SsoSettings } from './settings.js';

export type Claims = Record<string, unknown> & { sub: string };

/** No key's id begins so. */
const PERSON_PREFIX = 'person:';

const groupsSchema = z.union([z.array(z.coerce.string()), z.string().transform((group) => [group])]);

/** A claim's name may have dots, as a URL has, or be a path into an object. */
export function groupsIn(claims: Claims, claim: string): string[] | undefined {
  const value = claims[claim] ?? claim.split('.').reduce<unknown>((at, name) => objectIn(at)[name], claims);
  return groupsSchema.safeParse(value).data;
}

function textOf(claim: unknown): string | undefined {
  if (typeof claim !== 'string') return undefined;
  const visible = claim.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '').trim();
  return [...visible].slice(0, 120).join('') || undefined;
}

/** People choose their own names, so the account follows. The brackets keep it apart from any key's name. */
function nameOf(claims: Claims): string {
  const email = String(claims.email_verified) === 'false' ? undefined : textOf(claims.email);
  const account = email ?? textOf(claims.preferred_username) ?? textOf(claims.sub);
  const name = textOf(claims.name);
  return name ? `${name} (${account})` : `${account} (single sign-on)`;
}

export function personOf(claims: Claims, { issuer, groupsClaim, scopesByGroup }: SsoSettings): Person {
  return {
    id: PERSON_PREFIX + hashSecret(`${issuer.href} ${claims.sub}`).slice(0, 32),
    name: nameOf(claims),
    groups: (groupsIn(claims, groupsClaim) ?? []).filter((group) => scopesByGroup.has(group)),
  };
}

/** For someone who has no group with scopes. */
export function whyRefused(claims: Claims, { groupsClaim }: SsoSettings): string {
  const who = `You signed in as ${nameOf(claims)}`;
  if (groupsIn(claims, groupsClaim))
    return `${who}, but you are in no group that may use Syncline. Ask whoever runs it to add you to one.`;
  // Entra ID's overage: past 200 groups it sends a pointer to Microsoft Graph in their place.
  if (groupsClaim in objectIn(claims._claim_names) || claims.hasgroups)
    return `${who}, but you are in too many groups for the identity provider to list. Ask whoever runs Syncline to have it send only the groups that are assigned to the application, or to use app roles.`;
  return `${who}, but the identity provider named no groups of yours. Ask whoever runs Syncline to add you to one, or to check that the claim "${groupsClaim}" is sent.`;
}
