/** The demo's stand-ins that need an operator, and those for a visitor to try. */
import { startBambooHrSandbox } from './bamboohr/index.js';
import { startJobBoardSandbox } from './careers/index.js';
import { createClock, startServer } from './kit/index.js';

export type DemoExtras = Awaited<ReturnType<typeof startDemoExtras>>;

const ANSWERS = {
  // Greenhouse refuses a name that holds a URL.
  first_name: 'Test https://portfolio.example',
  last_name: 'Applicant',
  email: 'applicant@example.com',
  resume: {
    name: 'cv.pdf',
    content_type: 'application/pdf',
    data: Buffer.from('%PDF-1.4').toString('base64'),
  },
  question_11: '1',
  gdpr_processing_consent_given: true,
};

export async function startDemoExtras() {
  let staffCount = 40;
  const staffFile = () =>
    [
      'Employee ID,Name,Department,Hire date',
      ...Array.from({ length: staffCount }, (_, at) => `${100 + at},Employee ${at + 1},Warehouse,2024-03-15`),
      '',
    ].join('\n');
  const [bambooHr, board, server] = await Promise.all([
    startBambooHrSandbox({ seed: 'demo' }),
    startJobBoardSandbox(),
    startServer(
      ({ path }) =>
        path === '/staff.csv'
          ? { status: 200, headers: { 'content-type': 'text/csv' }, body: staffFile() }
          : { status: 200, body: {} },
      createClock(),
    ),
  ]);
  return {
    staffFeed: {
      id: 'demo-staff-file',
      provider: 'feed',
      label: 'Harbour Logistics',
      key_fields: ['Employee ID'],
      settings: { url: `${server.url}/staff.csv`, mapping: 'employees' },
    },
    loseMostStaff: () => void (staffCount = 12),
    postingUrl: board.addPost('tidewater').url,
    jobBoard: {
      id: 'demo-job-board',
      provider: 'greenhouse-board',
      label: 'Tidewater Labs',
      credentials: { api_key: board.apiKey },
      settings: { board_token: 'tidewater', base_url: board.url },
      paused: true,
    },
    application: {
      candidate_email: ANSWERS.email,
      screening_question_answers: Object.entries(ANSWERS).map(([question_id, answer]) => ({
        question_id,
        answer,
      })),
    },
    receiverUrl: `${server.url}/webhooks`,
    bambooHr: { url: bambooHr.url, apiKey: bambooHr.settings.apiKey },
    close: async () => void (await Promise.all([bambooHr, board, server].map((standIn) => standIn.close()))),
  };
}
