import type { FailedRequest } from '../../core/integrations/runs.js';
import { Timestamp } from '../parts/time.js';

export function FailedRequests({ requests }: { requests: FailedRequest[] }) {
  if (requests.length === 0) return null;
  return (
    <details className="failed-requests">
      <summary>{requests.length === 1 ? '1 failed request' : `${requests.length} failed requests`}</summary>
      <ol>
        {requests.map(({ at, method, path, status, message }, index) => (
          <li key={index}>
            <code>
              {method} {path}
            </code>{' '}
            <strong>{status ?? 'No answer'}</strong>{' '}
            <span className="quiet">
              <Timestamp at={at} />
            </span>
            <div>{message}</div>
          </li>
        ))}
      </ol>
    </details>
  );
}
