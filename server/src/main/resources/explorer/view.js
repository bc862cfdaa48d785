// What is shown lives in the URL's fragment and nowhere else, so a link or Back brings it all back.

const TEXTS = ['env', 'label', 'badge', 'selected', 'at', 'query', 'skip', 'among', 'from', 'to', 'along', 'direction', 'weight'];

// "pages" holds ID:SIDE:KEY, then the last id of each page that has been turned.
const LISTS = ['open', 'pinned', 'hidden', 'pages'];

let onChange;

export function current() {
  const given = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries([
    ...TEXTS.map((name) => [name, given.get(name) ?? '']),
    ...LISTS.map((name) => [name, (given.get(name) ?? '').split(',').filter(Boolean)]),
  ]);
}

export function change(changes, isAStep = true) {
  const parts = Object.entries({ ...current(), ...changes }).filter(([, value]) => String(value) !== '');
  const fragment = `#${new URLSearchParams(parts)}`.replaceAll('%2C', ',').replaceAll('%3A', ':');
  history[isAStep && fragment !== location.hash ? 'pushState' : 'replaceState'](null, '', fragment);
  onChange();
}

export function follow(listener) {
  onChange = listener;
  addEventListener('popstate', listener);
}

export const withItem = (list, item) => (list.includes(item) ? list : [...list, item]);

export const without = (list, item) => list.filter((each) => each !== item);

export const NO_PATH = { from: '', to: '', along: '', direction: '', weight: '' };

export const NOTHING_DRAWN = { open: [], pinned: [], hidden: [], pages: [], selected: '', ...NO_PATH };

export function openRecord(id) {
  const { open, pinned } = current();
  change({ selected: id, open: withItem(open, id), pinned: without(pinned, id) });
}

export function cursorsOf(view, group) {
  const entry = view.pages.find((each) => each.startsWith(`${group}:`));
  return entry ? entry.split(':').slice(3) : [];
}

export function turnPage(group, cursors) {
  const others = current().pages.filter((each) => !each.startsWith(`${group}:`));
  change({ pages: cursors.length ? [...others, [group, ...cursors].join(':')] : others });
}
