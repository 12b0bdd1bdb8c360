import { afterAll, describe, expect, test } from '@jest/globals';
import { forDriver } from '../../core/forms/corrections.js';
import { questionsOf } from '../../core/forms/index.js';
import { htmlReply } from '../../sandbox/careers/site.js';
import { createClock, startServer } from '../../sandbox/kit/index.js';
import { apply, BASIC_ANSWERS, bundle, parsed, useCareers } from './helpers.js';

const context = useCareers({ confirmationMs: 4000, patienceMs: 1000 });

/** Each site's pages by their name, as HTML or as a whole reply. */
const sites = [];
const server = await startServer(({ method, path, body }) => {
  const [, index, name] = path.split('/');
  const { pages = {}, posts = [] } = sites[index] ?? {};
  if (method === 'POST') posts.push([name, body]);
  const page = pages[name] ?? { status: 404 };
  return typeof page === 'string' ? htmlReply(page) : page;
}, createClock());
afterAll(() => server.close());

async function open(pages) {
  const posts = [];
  const read = await parsed(context.drivers, `${server.url}/${sites.push({ pages, posts }) - 1}/`);
  const send = (answers, more) =>
    apply(context.drivers, { ...read, ...more }, { ...BASIC_ANSWERS, ...answers });
  return { posts, read, send };
}

const RECEIPT = 'Your application has been received.';
const PERSON =
  '<label>Full name <input name="name" required></label><label>Email <input name="email" type="email" required></label>';
const formWith = (fields = '', action = 'submit') =>
  `<h1>Baker</h1><form method="post" action="${action}">${PERSON}${fields}<button>Submit application</button></form><div id="message"></div>`;
const scripted = (onSubmit, fields) => `${formWith(fields)}<script>
  const [form] = document.forms;
  const post = (url, body = new URLSearchParams(new FormData(form))) => fetch(url, { method: 'POST', body });
  const thank = () => (message.textContent = '${RECEIPT}');
  form.onsubmit = (event) => { event.preventDefault(); ${onSubmit} };</script>`;
const confirming = (text, button = 'Confirm') =>
  `${text}<form method="post" action="final"><button>${button}</button></form>`;
const OK = { status: 200, body: {} };

describe('a receipt does not count', () => {
  test.each(
    Object.entries({
      'in a progress bar': confirming(`<ol><li>Details<li>Summary<li>Application sent</ol>`),
      'in "how we hire"': '<h1>Open jobs</h1><ol><li>Application received<li>Phone call<li>Offer</ol>',
      'above a button that still has to be pressed': confirming(
        '<h2>Thank you for applying, Ada</h2>',
        'Submit application',
      ),
      'beside the form, marked as invalid': `<p>${RECEIPT}</p>${formWith().replace('type="email"', 'aria-invalid="true"')}`,
      'on a login page': `<p>${RECEIPT}</p><form><label>User <input name="u"></label><label>Password <input type="password" required></label><button>Sign in</button></form>`,
      'that is transparent': `<p>Back on Monday.</p><p style="opacity:0">${RECEIPT}</p>`,
      'that is collapsed': `<p>Back on Monday.</p><p style="max-height:0;overflow:hidden">${RECEIPT}</p>`,
      'in a hidden frame': '<p>Back on Monday.</p><iframe src="final" style="display:none"></iframe>',
      'and is not confirmed again': confirming(
        '<h2>Thanks for applying!</h2><p>You can review your application below.</p>',
        'Submit',
      ),
      'nor is a declaration confirmed': confirming(
        '<p>Check your details. By pressing Confirm I declare that I have no convictions.</p>',
      ),
    }),
  )('%s', async (_, submit) => {
    const { send, posts } = await open({ '': formWith(), submit, final: RECEIPT });
    expect((await send()).status).toBe('unknown');
    expect(posts).toHaveLength(1);
  });

  test.each([
    ['a refusal in JSON', `post('submit').then(thank)`, { status: 200, body: { success: false } }],
    ['an error before analytics', `post('submit').then(() => post('track')).then(thank)`, { status: 422 }],
    [
      'an error to a GET',
      `fetch('submit?' + new URLSearchParams(new FormData(form))).then(thank)`,
      { status: 500 },
    ],
    [
      'an error that comes later',
      `post('track').then(thank); setTimeout(() => post('submit'), 700)`,
      { status: 500 },
    ],
  ])('beside %s', async (_, onSubmit, submit) => {
    const { send } = await open({ '': scripted(onSubmit), submit, track: OK });
    expect((await send()).status).toBe('unknown');
  });
});

test("a receipt counts among a site's menus, and quotes no answer", async () => {
  const submit = `<nav><a href="/">Sign in</a></nav><p>Your application as Ada, for 85000, has been received.</p>
    <aside>Subscribe to get new jobs</aside><footer><a href="/">Report a problem</a></footer>`;
  const { send } = await open({
    '': formWith('<label>Salary <input name="pay" type="number"></label>'),
    submit,
  });
  expect(await send({ Salary: 85000 })).toMatchObject({
    status: 'submitted',
    evidence: expect.not.stringMatching(/85000|ada/i),
  });
});

describe('a default', () => {
  const GENDER = '<label>Gender <select name="gender"><option>Male<option>Female</select></label>';
  const yesOrNo = (name, legend, checked = 'checked') => `<fieldset><legend>${legend}</legend>
    <label><input type="radio" name="${name}" value="yes" ${checked}> Yes</label><label><input type="radio" name="${name}" value="no"> No</label></fieldset>`;
  const POOL = yesOrNo('pool', 'May we keep you in our talent pool?');
  const languages = ['First', 'Second'].map(
    (rank) => `<label>${rank} language <select name="lang"><option>English<option>German</select></label>`,
  );

  test.each([
    [
      'in a block that stays hidden is not sent',
      `<label><input type="checkbox" onchange="more.hidden = !this.checked"> Ask me more</label><div id="more" hidden>${GENDER}${POOL}</div>`,
      {},
      '',
    ],
    [
      'in closed details is not sent',
      `<details><summary>Voluntary</summary>${GENDER}${POOL}</details>`,
      {},
      '',
    ],
    [
      'that an answer hides is not sent',
      `<div onchange="more.hidden = document.forms[0].move.value !== 'yes'">${yesOrNo('move', 'Will you move?')}</div><div id="more">${GENDER}</div>`,
      { 'Will you move?': 'No' },
      '&move=no',
    ],
    [
      'may equal an answer under the same name',
      languages.join(''),
      { 'First language': 'English' },
      '&lang=English',
    ],
    [
      'that names the job stays',
      '<label>Position <select name="job"><option>Cook<option selected>Baker</select></label>',
      {},
      '&job=Baker',
    ],
  ])('%s', async (_, fields, answers, sent) => {
    const { send, posts } = await open({ '': formWith(fields), submit: RECEIPT });
    expect((await send(answers)).status).toBe('submitted');
    expect(posts).toEqual([['submit', `name=Ada+Lovelace&email=ada%40example.com${sent}`]]);
  });

  test('of a React form is required, shown or removed', async () => {
    const script = bundle('test/forms/react-defaults-page.js').replaceAll('</script', '<\\/script');
    const { read, send, posts } = await open({
      '': `<h1>Baker</h1><div id="root"></div><script>${script}</script>`,
      submit: OK,
    });
    const questions = questionsOf(read.form);
    expect(questions.slice(2)).toMatchObject([
      { required: true },
      { required: false, description: expect.stringContaining('sends "Male"') },
      { description: null, options: [{ label: 'Nights' }, { label: 'Days' }] },
    ]);
    const answers = { 'Join our talent pool?': 'No' };
    const withoutGender = forDriver(
      read.form,
      questions.filter(({ label }) => label !== 'Gender'),
    );
    expect(await send(answers, withoutGender)).toMatchObject({ status: 'misread', intents: 0 });
    expect(await send(answers)).toMatchObject({ status: 'submitted', proof: { defaults: ['Gender'] } });
    expect(posts.map(([, body]) => JSON.parse(body))).toMatchObject([
      { talentPool: false, gender: 'Male', shifts: [] },
    ]);
  });

  test("the receipt lists the page's own field that equals an answer, and no name that is one", async () => {
    const fields = `<input type="hidden" name="newsletter" value="Yes">${yesOrNo('permit', 'Do you have a permit?', '')}
      <fieldset><legend>Conditions</legend>${['Diabetes', 'Epilepsy'].map((name) => `<label><input type="checkbox" value="${name}"> ${name}</label>`).join('')}</fieldset>`;
    const body = `JSON.stringify({ ...Object.fromEntries(new FormData(form)), conditions: { Epilepsy: true } })`;
    const { send } = await open({ '': scripted(`post('submit', ${body}).then(thank)`, fields), submit: OK });
    const { proof } = await send({ 'Do you have a permit?': 'Yes', Conditions: ['Epilepsy'] });
    expect(proof.other_fields).toEqual(['newsletter']);
  });
});
