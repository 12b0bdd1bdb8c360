import { eraseCandidateData } from '../../store/apply/candidate-data.js';
import type { Dependencies } from '../dependencies.js';
import type { ApplicationInput } from './application-step.js';
import { parsePostings, planParsing } from './parse-postings.js';
import { sendApplication } from './send-application.js';
import { watchApplication } from './watch-application.js';

export function applyActivities(deps: Dependencies) {
  return {
    planParsing: (input: { busy: number[]; now: number }) => planParsing(deps, input),
    parsePostings: (input: { slot: number; now: number }) => parsePostings(deps, input),
    sendApplication: (input: ApplicationInput) => sendApplication(deps, input),
    watchApplication: (input: ApplicationInput) => watchApplication(deps, input),
  };
}

/** Housekeeping's retention chore. Returns how many applications lost their answers and files. */
export function eraseOldAnswers({ db, apply }: Dependencies): Promise<number> {
  return eraseCandidateData(db, new Date(Date.now() - apply.answerRetentionMs));
}
