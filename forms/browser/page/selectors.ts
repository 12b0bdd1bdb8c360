export const INPUTS =
  'input:not([type=hidden], [type=submit], [type=button], [type=reset], [type=image]), select, textarea';
export const CLICKABLE =
  'button, a, input[type=submit], input[type=button], input[type=image], [role=button]';
export const COMBOBOX = '[role=combobox], [aria-haspopup=listbox], input[aria-autocomplete=list]';
export const ARIA_CONTROLS = `${COMBOBOX}, [role=radio], [role=checkbox], [role=switch], [contenteditable=true], [contenteditable=""]`;
export const LIST_ITEMS = '[role=option], [role^=menuitem], [data-value], li';
export const DROP_ZONE = '.dropzone, .dz-message';
export const SEARCH_BOX =
  'input:is([type=search], [name=q], [name=search], [placeholder=search i]), [role=search] input';
