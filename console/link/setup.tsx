import { queryOptions, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { SetupView } from '../../server/connect-links/setup.js';
import type { SetupOptions } from '../../server/routes/connect-links/visitor.js';
import { queryClient, refresh } from '../api/queries.js';
import { request } from '../api/request.js';
import { Form } from '../parts/actions.js';
import { Loaded } from '../parts/loaded.js';
import { CustomFields, OptionalFields } from './field-choice.js';
import { FileForm } from './forms.js';
import { PeopleChoice } from './people-choice.js';
import { Step } from './step.js';
import { lastUpload, putFile, sendFileAgain, type Upload } from './upload.js';

const TITLE = 'Choose what to share';
const OPTIONS = '/v1/link/setup/options';

/** Each call costs one of the link's tries, so nothing refreshes it. */
const optionsOf = (upload?: Upload) =>
  queryOptions({
    queryKey: ['setup-options'],
    queryFn: () => (upload ? putFile<SetupOptions>(OPTIONS, upload) : request<SetupOptions>('PUT', OPTIONS)),
    staleTime: 'static',
  });

interface Props {
  /** As it was when the step opened, so that a save does not undo someone else's. */
  setup: SetupView;
  onSaved: () => void;
}

export function Setup(props: Props) {
  const { needsFile, isPending } = props.setup;
  const [upload, setUpload] = useState(needsFile ? lastUpload() : undefined);
  async function read(given: Upload) {
    await queryClient.fetchQuery(optionsOf(given));
    setUpload(given);
  }
  if (needsFile && !upload)
    return (
      <Step
        title={TITLE}
        about="Upload your file again to choose from it. Nothing of it is stored until you save."
      >
        <FileForm send={read} />
      </Step>
    );
  return (
    <Step title={TITLE} about={isPending ? 'None of your records is stored until you save.' : undefined}>
      <Options {...props} upload={upload} />
    </Step>
  );
}

function Options({ upload, ...props }: Props & { upload?: Upload }) {
  const query = useQuery(optionsOf(upload));
  return <Loaded query={query}>{(options) => <SetupForm {...props} {...options} />}</Loaded>;
}

function SetupForm({ setup, onSaved, census, fields }: Props & SetupOptions) {
  const [people, setPeople] = useState(setup.people);
  const [declined, setDeclined] = useState(setup.declined);
  const [mappings, setMappings] = useState(
    Object.fromEntries(setup.customFields.map(({ key, mappedTo }) => [key, mappedTo])),
  );
  // If the file then fails to arrive, only that is tried again.
  const [isSaved, setSaved] = useState(false);
  async function save() {
    if (!isSaved)
      await request('PUT', '/v1/link/setup', { revision: setup.revision, people, declined, mappings });
    setSaved(true);
    if (setup.needsFile) await sendFileAgain();
    await refresh();
    onSaved();
  }
  return (
    <Form submit={isSaved && setup.needsFile ? 'Send the file' : 'Save'} run={save}>
      {!(isSaved && setup.needsFile) && (
        <>
          {census && people && setup.people && (
            <PeopleChoice census={census} saved={setup.people} value={people} onChange={setPeople} />
          )}
          <OptionalFields optional={setup.optional} declined={declined} onChange={setDeclined} />
          <CustomFields
            asked={setup.customFields}
            fields={fields}
            mappings={mappings}
            onChange={setMappings}
          />
        </>
      )}
    </Form>
  );
}
