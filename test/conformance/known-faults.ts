/** By provider: where its spec is wrong, or older than a better source. Each must still occur, or the run fails. */
export const KNOWN_FAULTS = {
  kombo: [
    {
      pattern:
        /\/hris\/skills.*: (query .* is not a parameter|answer.* required property '(description|ordered_levels)')/,
      why: "Skills are a paged list with other fields in Kombo's Python SDK 1.4.0, which is newer.",
    },
    {
      pattern: /\/hris\/absences.*: answer.data.*(start|end)_date must be null/,
      why: "It types an absence's dates as null.",
    },
  ],
  greenhouse: [
    {
      pattern: /^GET \/v3\/users: answer\[].primary_email must be string/,
      why: 'A service user has no email.',
    },
  ],
  bamboohr: [
    {
      pattern: /query page.after must be integer/,
      why: 'It declares a cursor text and an integer at once. Its examples have text.',
    },
  ],
  personio: [
    {
      pattern: /: answer.data must be object$/,
      why: 'It declares `data` an object and an array at once. Its examples have the array.',
    },
    {
      pattern: /^POST \/company\/time-offs: answer.data must have required/,
      why: 'Its schema wraps a new absence twice, and its example once.',
    },
    {
      pattern: /^POST \/company\/absence-periods: body.(start|end)_time must match format "date"/,
      why: 'It describes these times as HH:mm, and types them as dates.',
    },
  ],
};
