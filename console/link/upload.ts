import { request, withQuery } from '../api/request.js';

export interface Upload {
  file: File;
  sheet?: string;
}

/** The server keeps only what was agreed, so a wider choice needs the file again. A reload forgets it. */
let last: Upload | undefined;
export const lastUpload = () => last;

export async function putFile<T>(url: string, upload: Upload): Promise<T> {
  const { file, sheet } = upload;
  const answer = await request<T>('PUT', withQuery(url, { name: file.name, sheet }), file);
  last = upload;
  return answer;
}

export const sendFile = (upload: Upload) => putFile('/v1/link/file', upload);

export async function sendFileAgain(): Promise<void> {
  if (last) await sendFile(last);
}
