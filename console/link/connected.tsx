import { Button, Group, Progress, Text } from '@mantine/core';
import { useState } from 'react';
import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import type { LinkView } from '../../server/connect-links/view.js';
import type { ShownJob } from '../../server/routes/jobs.js';
import { useApi, type List } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { MappingEditor } from '../feeds/mapping-editor.js';
import { ExposedJobs } from '../jobs/exposed-jobs.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';
import { FileForm } from './forms.js';
import { Step } from './step.js';
import { lastUpload, sendFileAgain } from './upload.js';

interface Props {
  view: LinkView;
  connection: NonNullable<LinkView['connection']>;
}

/** The steps after the credentials: the first sync, a file's columns, and the jobs to show. */
export function Connected({ view, connection }: Props) {
  const { id, isLoaded, hasJobs, fetched, models, problem } = connection;
  const isFile = view.choices[0]?.method === 'file';
  const hasColumns = isFile || view.choices[0]?.method === 'sftp';
  const [isChecked, setChecked] = useState(!hasColumns);
  const [isFinished, setFinished] = useState(false);
  const product = view.product_name ?? 'us';
  function finish() {
    tellMaker(view, connection);
    setFinished(true);
  }
  async function saveMapping(mapping: ColumnMapping) {
    await request('PUT', '/v1/link/mapping', mapping);
    // A column that was not stored gets its values only now.
    await sendFileAgain();
    setChecked(true);
  }
  const askForFile = isFile && !lastUpload() && (
    <details>
      <summary>Upload the file again, for columns or people that you have added</summary>
      <FileForm />
    </details>
  );
  const finishButton = (label: string) => (
    <Group>
      <Button variant={isLoaded ? 'filled' : 'default'} onClick={finish}>
        {label}
      </Button>
    </Group>
  );

  if (isFinished) return <Step title="All done" about="You can close this page." />;
  if (models.done < models.all || (!isLoaded && !hasColumns))
    return (
      <Step title="Connected. Reading your data" about="This goes on by itself if you leave.">
        <Progress aria-label="First sync" animated value={(100 * (models.done + 0.3)) / (models.all + 0.3)} />
        <Text role="status">
          {plural(fetched, 'record')} read, in {models.done} of {plural(models.all, 'list')}
        </Text>
        {problem && (
          <Notice
            tone="warn"
            reason={problem.model ? `${problem.model}: ${problem.reason}` : problem.reason}
          />
        )}
        {askForFile}
        {finishButton('Finish without waiting')}
      </Step>
    );
  if (!isChecked)
    return (
      <Step
        title="Check your columns"
        about="Each field is shown with the column that fills it, beside a few of your rows."
      >
        <MappingEditor id={id} version={isLoaded} submit="These are right" onSave={saveMapping} />
        {isFile && (
          <details>
            <summary>Upload a corrected file</summary>
            <FileForm />
          </details>
        )}
      </Step>
    );
  return (
    <Step
      title={view.isRelink ? 'Connected again' : 'Connected'}
      about={
        hasJobs
          ? `Choose the jobs that ${view.product_name ?? 'we'} may show.`
          : `Your data has reached ${product}.`
      }
    >
      {hasJobs && <Jobs id={id} />}
      {askForFile}
      {finishButton('Finish')}
    </Step>
  );
}

function Jobs({ id }: { id: string }) {
  const query = useApi<List<ShownJob> & { exposed_by_default: boolean }>(path`/v1/integrations/${id}/jobs`, {
    page_size: 1,
  });
  return (
    <Loaded query={query}>
      {({ exposed_by_default }) => <ExposedJobs id={id} byDefault={exposed_by_default} />}
    </Loaded>
  );
}

/** The page that frames this one gets a message. Otherwise the visitor goes to the return URL, if there is one. */
function tellMaker(
  { return_url: returnUrl, frame_origins: framers = [] }: LinkView,
  { id, token }: Props['connection'],
): void {
  if (top !== self) {
    const known = location.ancestorOrigins?.[0];
    for (const origin of framers.filter((framer) => framer === (known ?? framer)))
      parent.postMessage({ type: 'syncline:connected', integration_id: id, token }, origin);
  } else if (returnUrl) {
    const url = new URL(returnUrl);
    url.searchParams.set('integration_id', id);
    url.searchParams.set('token', token);
    location.assign(url);
  }
}
