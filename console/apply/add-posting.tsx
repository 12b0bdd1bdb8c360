import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { Labelled, Posting } from '../../core/apply/posting.js';
import { useApi, type List } from '../api/queries.js';
import { path, request, RequestError } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';

export function AddPosting() {
  const navigate = useNavigate();
  const [url, setUrl] = useState('');
  const [employer, setEmployer] = useState('');
  async function add() {
    const career_site_label = employer.trim() || new URL(url).hostname;
    const { id } = await request<Posting>('POST', '/v1/ai-apply/postings', { career_site_label, url }).catch(
      (error: unknown) => {
        const isKnown = error instanceof RequestError && error.status === 409;
        throw isKnown
          ? new Error('This career site has that posting already. It is listed under Postings.')
          : error;
      },
    );
    await navigate(path`/apply/postings/${id}`);
  }
  return (
    <DialogAction
      scope="write"
      button="Add a posting"
      title="Add a posting"
      explanation="Syncline reads its application form, and submits nothing."
      submit="Add"
      fields={['url']}
      run={add}
    >
      {(errors) => (
        <>
          <TextInput
            label="URL"
            type="url"
            required
            data-autofocus
            value={url}
            error={errors.url}
            onChange={({ target }) => setUrl(target.value)}
          />
          <SiteField value={employer} onChange={setEmployer} />
        </>
      )}
    </DialogAction>
  );
}

function SiteField({ value, onChange }: { value: string; onChange: (label: string) => void }) {
  const { data } = useApi<List<Labelled>>('/v1/ai-apply/career-sites', { page_size: 250 }, { live: false });
  return (
    <>
      <TextInput
        label="Career site"
        description="The employer. Its postings share their corrections. Default: the URL's host"
        list="career-sites"
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <datalist id="career-sites">
        {data?.results.map(({ id, label }) => (
          <option key={id} value={label} />
        ))}
      </datalist>
    </>
  );
}
