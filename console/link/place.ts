import { useLocation, useNavigate } from 'react-router';

/** Where the visitor is within a state. It is in the address, so that the browser's Back goes one step back. */
export interface Place {
  system?: string;
  step?: 'preview' | 'upload' | 'jobs';
}

export function usePlace() {
  const { search, hash } = useLocation();
  const navigate = useNavigate();
  const query = new URLSearchParams(search);
  const system = query.get('system') ?? undefined;
  function go(place: Place, { replace = false } = {}): void {
    const given = Object.entries({ system, ...place }).filter(
      (entry): entry is [string, string] => !!entry[1],
    );
    void navigate({ search: new URLSearchParams(given).toString(), hash }, { replace });
  }
  return { system, step: query.get('step'), error: query.get('error'), go };
}
