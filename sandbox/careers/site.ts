import type { Reply } from '../kit/index.js';

export interface PageContext {
  /** The posting's path. Its other pages are below it. */
  base: string;
  /** Where the form goes, with the query that the page was opened with. */
  action: string;
  /** The markup of the questions that were added to the posting. */
  added: string;
}

export interface Site {
  /** By their path below the posting's. The posting itself is `''`. */
  pages: Record<string, (context: PageContext) => string>;
  /** The site refuses an application without one of these. */
  required: string[];
  /** Default: in English. */
  thanks?: string;
}

export function htmlReply(body: string, status = 200): Reply {
  const head = '<meta charset="utf-8"><title>Careers</title><style>label { display: block }</style>';
  return {
    status,
    headers: { 'content-type': 'text/html; charset=utf-8' },
    body: `<!doctype html><html><head>${head}</head><body>${body}</body></html>`,
  };
}

export function input(name: string, label: string, attributes = ''): string {
  return `<div><label for="${name}">${label}</label><input id="${name}" name="${name}" ${attributes}></div>`;
}

export function select(
  name: string,
  label: string,
  options: Record<string, string>,
  attributes = '',
): string {
  const items = Object.entries(options).map(([value, text]) => `<option value="${value}">${text}</option>`);
  return `<div><label for="${name}">${label}</label>
    <select id="${name}" name="${name}" ${attributes}><option value="">--</option>${items.join('')}</select></div>`;
}

export function choices(type: 'radio' | 'checkbox', name: string, legend: string, labels: string[]): string {
  const items = labels.map(
    (label) => `<label><input type="${type}" name="${name}" value="${label}"> ${label}</label>`,
  );
  return `<fieldset><legend>${legend}</legend>${items.join('')}</fieldset>`;
}

export function form({ action, added }: PageContext, fields: string, button = 'Submit application'): string {
  return `<form method="post" enctype="multipart/form-data" action="${action}">${fields}${added}<button>${button}</button></form>`;
}

export const BASICS =
  input('name', 'Full name', 'required') +
  input('email', 'Email', 'type="email" required') +
  input('resume', 'Resume', 'type="file"');
