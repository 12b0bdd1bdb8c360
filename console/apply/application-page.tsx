import { Button } from '@mantine/core';
import { Link, useParams } from 'react-router';
import { ActionsOn } from '../activity/activity.js';
import { useApi } from '../api/queries.js';
import { path, withQuery } from '../api/request.js';
import { Page, Row, Rows, Section, TemporalLink } from '../parts/layout.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Status } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { useMayAsk } from '../shell/session.js';
import { QaReview } from './qa-review.js';
import { ReceiptSection } from './receipt.js';
import { STAGES, type ApplicationDetail } from './state.js';

export function ApplicationPage() {
  const { id = '' } = useParams();
  const query = useApi<ApplicationDetail>(path`/v1/ai-apply/applications/${id}`);
  return <Loaded query={query}>{(application) => <Application {...application} />}</Loaded>;
}

function Application({
  id,
  candidate_email,
  stage,
  job_posting_id,
  posting_label,
  history,
  receipt,
  write_id,
}: ApplicationDetail) {
  const mayReview = useMayAsk('qa');
  const actions = (
    <>
      {write_id && (
        <Button component={Link} to={withQuery('/find', { search: write_id })}>
          Its write
        </Button>
      )}
      <TemporalLink workflowId={`application:${id}`} />
      <Button component={Link} to={path`/apply/postings/${job_posting_id}`}>
        Posting
      </Button>
    </>
  );
  return (
    <Page
      title={candidate_email ?? 'An erased candidate'}
      status={<Status {...STAGES[stage]} />}
      about={`To ${posting_label}`}
      actions={actions}
    >
      {stage === 'QA' &&
        (mayReview ? (
          <QaReview id={id} postingId={job_posting_id} turn={history.length} />
        ) : (
          <Notice
            tone="warn"
            reason="It waits for an operator."
            remedy="Its answers and its evidence need a key with the scope qa."
          />
        ))}
      {receipt && <ReceiptSection id={id} receipt={receipt} />}
      <Section title="History">
        <Rows columns={['When', 'What happened']}>
          {history.map(({ at, text }, index) => (
            <Row key={index} cells={[<Timestamp at={at} />, <span className="value">{text}</span>]} />
          ))}
        </Rows>
      </Section>
      <ActionsOn subject={id} />
    </Page>
  );
}
