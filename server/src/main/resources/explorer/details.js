// The selected record: its values, derived values and links.

import { button, byId, element, fill, hint, number, pager, recordButton, spell, spellProperties } from './dom.js';
import { swatch } from './legend.js';
import { fillEnd } from './path.js';
import { change, openRecord, withItem, without } from './view.js';

const MOST_VALUES = 100;

let lastShown = new Map();

function spellAll(values) {
  const more = values.length > MOST_VALUES ? [`and ${number(values.length - MOST_VALUES)} more`] : [];
  return [...values.slice(0, MOST_VALUES).map(spell), ...more].join('\n');
}

function section(title, ...content) {
  return element('section', {}, element('h3', {}, title), ...content);
}

function heading(view, id, label) {
  const isOpen = view.open.includes(id);
  const collapse = () => change({ open: without(view.open, id), pinned: withItem(view.pinned, id) });
  const remove = () => change({ open: without(view.open, id), pinned: without(view.pinned, id), selected: '' });
  return element('section', {},
    element('h2', {}, element('bdi', {}, label)),
    element('div', { class: 'hint' }, `Record ${id}`),
    element('div', { class: 'row wrap' },
      button(isOpen ? 'Collapse' : 'Expand', 'toggle', isOpen ? collapse : () => openRecord(id)),
      button('Hide', 'remove', remove),
      button('Path from', 'from', () => fillEnd('from', id)),
      button('Path to', 'to', () => fillEnd('to', id))));
}

function linksOf(group, { names, links }) {
  const [near, far] = group.side === 'in' ? [2, 0] : [0, 2];
  const own = links.filter((link) => link[near] === group.owner && link[1] === group.key);
  const about = (id) => spellProperties(own.find((link) => link[far] === id)?.[3] ?? {});
  const chip = (id) => recordButton(id, names.get(id)?.label ?? id, group.name, () => openRecord(id), false, about(id));
  const summary = group.records.length
    ? `${number(group.skipped + 1)}–${number(group.skipped + group.records.length)} of ${number(group.count)}`
    : 'No more at this time';
  return [
    element('h4', {}, swatch(group.key), group.key, element('span', { class: 'count' }, number(group.count))),
    element('ul', { class: 'chips' }, group.records.map(chip)),
    group.next || group.previous ? pager(group.name, summary, group.previous, group.next) : null,
  ];
}

export function showDetails(view, scene, definitions, isNews) {
  const record = scene.selected;
  if (!record) {
    fill(byId('details'), section('Record', hint('Click a record to see its values and links.')));
    return;
  }
  const shown = new Map();
  const row = (key, text) => {
    shown.set(key, text);
    const changed = isNews && lastShown.get(key) !== text ? 'changed' : undefined;
    return [element('dt', {}, key), element('dd', { class: changed, 'data-key': key }, text)];
  };
  const values = Object.entries(record.values).flatMap(([key, all]) => row(key, spellAll(all)));
  const derived = Object.entries(definitions).flatMap(([key, formula]) => [
    ...row(key, Object.hasOwn(record.derived, key) ? spell(record.derived[key]) : 'none'),
    element('code', { class: 'formula' }, formula),
  ]);
  const side = (title, name) => {
    const groups = record.groups.filter((group) => group.side === name);
    return section(title, groups.length ? groups.flatMap((group) => linksOf(group, scene)) : hint('None.'));
  };
  fill(byId('details'),
    heading(view, record.id, scene.names.get(record.id).label),
    derived.length ? section('Derived', element('dl', {}, derived)) : null,
    section('Values', values.length ? element('dl', {}, values) : hint(view.at ? 'None at this time.' : 'None.')),
    side('Outgoing links', 'out'),
    side('Incoming links', 'in'));
  lastShown = shown;
}
