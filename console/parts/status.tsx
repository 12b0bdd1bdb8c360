export type Tone = 'good' | 'busy' | 'warn' | 'bad' | 'quiet';

export interface Look {
  label: string;
  tone: Tone;
}

export function Status({ label, tone }: Look) {
  return (
    <span className="status" data-tone={tone}>
      {label}
    </span>
  );
}

/** As the options of a filter. */
export const labelsOf = (looks: Record<string, Look>) =>
  Object.fromEntries(Object.entries(looks).map(([value, { label }]) => [value, label]));
