// Stored text reaches the page only through these, and so only as text nodes.

const LONGEST_TEXT = 2000;

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === 'function') made.addEventListener(name, value);
    else if (value !== undefined) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter((child) => child !== null));
  return made;
}

// Keeps the keyboard's place, which replacing the focused element would lose.
export function fill(parent, ...children) {
  const place = parent.contains(document.activeElement) ? document.activeElement.dataset.place : undefined;
  parent.replaceChildren(...children.flat().filter((child) => child !== null));
  if (place !== undefined) {
    const places = [...parent.querySelectorAll('[data-place]:enabled')];
    (places.find((each) => each.dataset.place === place) ?? places[0])?.focus({ preventScroll: true });
  }
}

// Leaves a select alone while its choices stand, since it may be open.
export function offer(select, none, choices, chosen) {
  const all = [...new Set([...(none ? [''] : []), ...choices, chosen])];
  if (all.join() !== [...select.options].map((option) => option.value).join()) {
    select.replaceChildren(...all.map((value) => element('option', { value }, value || none)));
  }
  select.value = chosen;
}

export function onSubmit(form, action) {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    action();
  });
}

export function button(text, place, click, isEnabled = true) {
  const disabled = isEnabled ? undefined : '';
  return element('button', { type: 'button', class: 'small', 'data-place': place, disabled, click }, text);
}

export function recordButton(id, label, place, click, isCurrent = false, about = '') {
  const properties = {
    type: 'button',
    class: 'record',
    title: `Record ${id} ${about}`.trim(),
    'data-place': `${place} ${id}`,
    'aria-current': isCurrent ? 'true' : undefined,
    click,
  };
  const idHint = label === id ? null : element('span', { class: 'hint' }, id);
  return element('li', {}, element('button', properties, element('bdi', {}, shorten(label, 80)), idHint));
}

export function pager(place, summary, back, forward) {
  return element('div', { class: 'pager' },
    element('span', { class: 'hint' }, summary),
    button('Previous', `${place} previous`, () => back(), back !== null),
    button('Next', `${place} next`, () => forward(), forward !== null));
}

export const hint = (text) => element('p', { class: 'hint' }, text);

export const problem = (text) => element('p', { class: 'error', role: 'alert' }, text);

export const number = (count) => count.toLocaleString('en');

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

export function shorten(text, length) {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;
}

export function spell(value) {
  if (typeof value !== 'object') return shorten(String(value), LONGEST_TEXT);
  return 'link' in value ? `@${value.link}` : Object.values(value)[0];
}

export const spellProperties = (properties) => Object.entries(properties).map(([name, value]) => `${name} ${spell(value)}`).join(', ');
