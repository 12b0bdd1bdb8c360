/* global document */
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import Select from 'react-select';

const list = (name, label, labels, props) =>
  createElement(
    'div',
    { key: name },
    createElement('label', { htmlFor: name }, label),
    createElement(Select, {
      name,
      inputId: name,
      options: labels.map((label, index) => ({ label, value: `${name[0]}${index + 1}` })),
      ...props,
    }),
  );

createRoot(document.getElementById('lists')).render([
  list('team', 'Team *', ['Bakery', 'Delivery'], { required: true }),
  list('days', 'Days', ['Monday', 'Tuesday', 'Friday'], { isMulti: true }),
]);
