import { FileButton } from '@mantine/core';
import { useRef } from 'react';
import type { Uploaded } from '../../server/routes/uploads.js';
import { useCommand } from '../api/queries.js';
import { path, request, withQuery } from '../api/request.js';
import { WriteButton } from '../parts/actions.js';
import { toast, toastError } from '../parts/toasts.js';
import { plural } from '../parts/words.js';

export function UploadButton({ id }: { id: string }) {
  // Otherwise choosing the same file again, after correcting it, would do nothing.
  const reset = useRef<() => void>(null);
  const { mutate, isPending } = useCommand(async (file: File) => {
    const url = withQuery(path`/v1/integrations/${id}/file`, { name: file.name });
    const { rows } = await request<Uploaded>('PUT', url, file);
    toast(`Read ${plural(rows, 'row')} from ${file.name}.`);
  });
  return (
    <FileButton
      resetRef={reset}
      onChange={(file) => file && mutate(file, { onError: toastError, onSettled: () => reset.current?.() })}
    >
      {(props) => (
        <WriteButton scope="write" loading={isPending} {...props}>
          Upload a file
        </WriteButton>
      )}
    </FileButton>
  );
}
