/* global document, fetch */
import { createElement as h, useState } from 'react';
import { createRoot } from 'react-dom/client';
import Select from 'react-select';

const SHIFTS = [
  { label: 'Nights', value: 'n' },
  { label: 'Days', value: 'd' },
];

/** It sends its own state, under its own names. */
function Application() {
  const [state, setState] = useState({
    name: '',
    email: '',
    pool: 'Yes',
    gender: 'Male',
    shifts: [SHIFTS[0]],
  });
  const [isSent, setSent] = useState(false);
  const bind = (name) => ({ name, onChange: ({ target }) => setState({ ...state, [name]: target.value }) });
  const text = (name, label) =>
    h('label', null, label, h('input', { ...bind(name), required: true, value: state[name] }));
  const radio = (value) =>
    h(
      'label',
      null,
      h('input', { ...bind('pool'), type: 'radio', value, checked: state.pool === value }),
      value,
    );
  function onSubmit(event) {
    event.preventDefault();
    const { pool, shifts, ...rest } = state;
    const body = JSON.stringify({
      ...rest,
      talentPool: pool === 'Yes',
      shifts: shifts.map(({ value }) => value),
    });
    void fetch('submit', { method: 'POST', body }).then(() => setSent(true));
  }
  if (isSent) return h('p', null, 'Your application has been received.');
  return h(
    'form',
    { onSubmit },
    text('name', 'Full name'),
    text('email', 'Email'),
    h('fieldset', null, h('legend', null, 'Join our talent pool?'), radio('Yes'), radio('No')),
    h(
      'label',
      null,
      'Gender',
      h(
        'select',
        { ...bind('gender'), value: state.gender },
        h('option', null, 'Male'),
        h('option', null, 'Female'),
      ),
    ),
    h(
      'div',
      null,
      h('label', { htmlFor: 'shifts' }, 'Shifts'),
      h(Select, {
        inputId: 'shifts',
        isMulti: true,
        options: SHIFTS,
        value: state.shifts,
        onChange: (shifts) => setState({ ...state, shifts }),
      }),
    ),
    h('button', null, 'Submit application'),
  );
}

createRoot(document.getElementById('root')).render(h(Application));
