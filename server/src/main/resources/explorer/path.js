// Asks for a path, and lists its steps. The canvas draws it.

import { button, byId, counted, element, fill, hint, onSubmit, problem, recordButton, spell } from './dom.js';
import { NO_PATH, change, openRecord } from './view.js';

const FIELDS = Object.keys(NO_PATH);

function ask() {
  change(Object.fromEntries(FIELDS.map((name) => [name, byId(name).value.trim()])));
}

export function fillEnd(end, id) {
  byId(end).value = id;
  const other = byId(end === 'from' ? 'to' : 'from');
  if (other.value) ask();
  else other.focus();
}

export function showPath(view, { path, steps, names }) {
  const parts = [];
  if (path?.problem) {
    parts.push(problem(path.problem));
  } else if (path && !steps.length) {
    parts.push(hint(view.direction === 'both' ? 'There is no path.' : 'There is no path this way. Try either direction.'));
  } else if (path) {
    const total = view.weight ? `, ${view.weight} ${spell(path.cost)}` : '';
    const listed = steps.filter((id) => names.has(id));
    parts.push(
      element('div', { class: 'pager' },
        element('span', { class: 'hint' }, counted(steps.length - 1, 'hop') + total),
        button('Drop path', 'drop', () => change(NO_PATH))),
      element('ul', {}, listed.map((id) => recordButton(id, names.get(id).label, 'step', () => openRecord(id), id === view.selected))));
  }
  fill(byId('path-result'), parts);
}

export function startPath() {
  onSubmit(byId('path'), ask);
}
