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
