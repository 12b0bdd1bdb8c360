import { isoTimes } from '../../kit/fields.js';
import { Records, type Fields, type Id, type RecordsOptions, type Row } from '../../kit/records.js';
import { furtherModels } from './further.js';
import { organizationModels } from './organization.js';
import { pipelineModels } from './pipeline.js';
import type { HarvestSettings } from './settings.js';

export const MODELS = { ...organizationModels, ...pipelineModels, ...furtherModels };

const CONVENTIONS = {
  id: (serial: number) => 410_000_000_000 + serial * 7,
  ...isoTimes('created_at', 'updated_at'),
};

/** One organization. Custom fields are stored as bare values by key, and get their label and type when read. */
export class HarvestData extends Records {
  /** A merge's loser to its winner. */
  readonly mergedInto = new Map<Id, Id>();

  constructor(
    readonly settings: HarvestSettings,
    private readonly signUrl: (attachment: Row) => string,
    options: RecordsOptions,
  ) {
    super(MODELS, CONVENTIONS, options);
  }

  override view(model: string, stored: Row): Row {
    const row = { ...stored };
    if (this.settings.customFields === 'absent') delete row.custom_fields;
    else if (row.custom_fields) row.custom_fields = this.labelled(row.custom_fields as Fields);
    if (model === 'attachments') {
      row.url = this.signUrl(row);
      delete row.content;
    }
    if (model === 'applications') {
      if (this.settings.lateApplicationFields) row.job_interview_stage_id = this.stageOf(row)?.id;
      else delete row.rejection_reason_id;
    }
    return super.view(model, row);
  }

  override delete(model: string, id: unknown): void {
    const applications =
      model === 'candidates' ? this.where('applications', { candidate_id: Number(id) }) : [];
    for (const application of applications) {
      for (const scorecard of this.where('scorecards', { application_id: application.id }))
        super.delete('scorecards', scorecard.id);
    }
    super.delete(model, id);
  }

  merge(loser: Id, winner: Id): void {
    const { id } = this.patch('candidates', winner, {});
    for (const model of ['applications', 'offers', 'attachments', 'notes']) {
      for (const row of this.where(model, { candidate_id: Number(loser) }))
        this.patch(model, row.id, { candidate_id: id });
    }
    this.delete('candidates', loser);
    this.mergedInto.set(Number(loser), id);
  }

  /** The definition of the stage that the application is in. */
  stageOf(application: Row): Row | undefined {
    const entered = this.find('application_stages', application.stage_id);
    return this.find('job_interview_stages', entered?.job_interview_stage_id);
  }

  private labelled(values: Fields): Fields | null {
    if (this.settings.customFields === 'null') return null;
    const entries = this.where('custom_fields')
      .filter(({ name_key }) => String(name_key) in values)
      .map(({ name_key, name, value_type }): [string, Fields] => {
        const key = String(name_key);
        return [key, { name, type: value_type === 'yes_no' ? 'boolean' : value_type, value: values[key] }];
      });
    return Object.fromEntries(entries);
  }
}
