import type { IntegrationState } from '../../core/integrations/status.js';
import { STATES } from '../integration/state.js';
import { Status } from '../parts/status.js';
import { number } from '../parts/words.js';

interface Props {
  counts: Record<IntegrationState, number>;
  chosen?: string;
  onChoose: (state?: string) => void;
}

/** How many integrations are in each state. A tile filters the list. */
export function StateTiles({ counts, chosen, onChoose }: Props) {
  return (
    <div className="tiles">
      {(Object.keys(STATES) as IntegrationState[]).map((state) => (
        <button
          key={state}
          className="panel tile"
          aria-pressed={state === chosen}
          onClick={() => onChoose(state === chosen ? undefined : state)}
        >
          <Status label={STATES[state].label} tone={counts[state] > 0 ? STATES[state].tone : 'quiet'} />
          <strong className={counts[state] > 0 ? undefined : 'quiet'}>{number(counts[state])}</strong>
        </button>
      ))}
    </div>
  );
}
