import { Anchor, Box } from '@mantine/core';
import { useState } from 'react';
import { Link, useParams } from 'react-router';
import type { PostingDetail } from '../../core/apply/posting.js';
import { useApi } from '../api/queries.js';
import { path, request, withQuery } from '../api/request.js';
import { Action, WriteButton } from '../parts/actions.js';
import { Facts, OutsideLink, Page, Section, TemporalLink } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Status } from '../parts/status.js';
import { Ago, Due } from '../parts/time.js';
import { humanize } from '../parts/words.js';
import { Confirmations, FormCorrections, ReviewNotice } from './form-corrections.js';
import { FormPreview } from './form-preview.js';
import { AVAILABILITIES } from './state.js';

export function PostingPage() {
  const { id = '' } = useParams();
  const query = useApi<PostingDetail>(path`/v1/ai-apply/postings/${id}`);
  return <Loaded query={query}>{(posting) => <Posting key={id} posting={posting} />}</Loaded>;
}

function Posting({ posting }: { posting: PostingDetail }) {
  const {
    id,
    url,
    availability,
    problem,
    archived_reason,
    application_form: form,
    revision,
    next_check_at,
  } = posting;
  const [isCorrecting, setCorrecting] = useState(false);
  return (
    <Page
      title={posting.career_site.label}
      status={<Status {...AVAILABILITIES[availability]} />}
      about={url}
      actions={<Actions {...posting} />}
    >
      {problem && <Notice tone="warn" reason={problem} />}
      {availability === 'APPLYABLE' && <ReviewNotice {...posting} />}
      <Confirmations {...posting} />
      <Facts
        facts={{
          Checked: <Ago at={posting.checked_at} />,
          'Next check': next_check_at && <Due at={next_check_at} />,
          'Archived because': archived_reason && humanize(archived_reason),
          'Form revision': revision,
          Driver: posting.driver,
          'Job code': posting.job_code,
          Applications: (
            <Anchor component={Link} to={withQuery('/apply/applications', { posting: id })}>
              Show them
            </Anchor>
          ),
        }}
      />
      <Box maw={720}>
        <Section
          title="Form preview"
          actions={
            form &&
            !isCorrecting && (
              <WriteButton scope="qa" onClick={() => setCorrecting(true)}>
                Correct the form
              </WriteButton>
            )
          }
        >
          {isCorrecting ? (
            <FormCorrections posting={posting} onDone={() => setCorrecting(false)} />
          ) : form ? (
            <FormPreview key={`${id} ${revision}`} form={form} />
          ) : (
            <Empty title={availability === 'PENDING' ? 'The form is being read' : 'No form was found'} />
          )}
        </Section>
      </Box>
    </Page>
  );
}

function Actions({ id, url, availability }: PostingDetail) {
  const command = (name: string, outcome: string) => () =>
    request('POST', path`/v1/ai-apply/postings/${id}/${name}`).then(() => outcome);
  return (
    <>
      <TemporalLink workflowId="postings" />
      <OutsideLink url={url}>Employer's page</OutsideLink>
      <Action
        scope="write"
        disabled={availability === 'ARCHIVED'}
        run={command('archive', 'Archived. Reading it again brings it back.')}
      >
        Archive
      </Action>
      <Action scope="write" variant="filled" run={command('parse', 'Queued to be read.')}>
        Read again
      </Action>
    </>
  );
}
