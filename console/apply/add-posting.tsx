import { TextInput } from '@mantine/core';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { Labelled, Posting } from '../../core/apply/posting.js';
import type { List } from '../api/queries.js';
import { path, request, withQuery } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';

const SITES = '/v1/ai-apply/career-sites';

async function findOrCreateSite(label: string, cursor?: string): Promise<Labelled> {
  const { results, next } = await request<List<Labelled>>(
    'GET',
    withQuery(SITES, { page_size: 250, cursor }),
  );
  const site = results.find((candidate) => candidate.label === label);
  return site ?? (next ? findOrCreateSite(label, next) : request('POST', SITES, { label }));
}

export function AddPosting() {
  const navigate = useNavigate();
  const [url, setUrl] = useState('');
  const [employer, setEmployer] = useState('');
  async function add() {
    const site = await findOrCreateSite(employer.trim() || new URL(url).hostname);
    const { id } = await request<Posting>('POST', '/v1/ai-apply/postings', { career_site_id: site.id, url });
    await navigate(path`/apply/postings/${id}`);
  }
  return (
    <DialogAction
      button="Add a posting"
      title="Add a posting"
      explanation="Syncline reads its application form, and submits nothing."
      submit="Add"
      run={add}
    >
      <TextInput
        label="URL"
        type="url"
        required
        data-autofocus
        value={url}
        onChange={({ target }) => setUrl(target.value)}
      />
      <TextInput
        label="Career site"
        description="The employer's name. Default: the URL's host"
        value={employer}
        onChange={({ target }) => setEmployer(target.value)}
      />
    </DialogAction>
  );
}
