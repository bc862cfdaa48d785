// A colour for each link key, kept for as long as the page is open.

import { byId, element, fill } from './dom.js';
import { change, withItem, without } from './view.js';

const PALETTE = ['#2a72b5', '#d9701a', '#8a56c2', '#2c9a6a', '#cf4a7d', '#9a7b12', '#1c9db0', '#b8433a'];
const GOLDEN_ANGLE = 137.5;
const colours = new Map();

// Sorted first, so that the same keys get the same colours on each visit.
export const assignColours = (keys) => [...new Set(keys)].sort().forEach(colourOf);

export function colourOf(key) {
  if (!colours.has(key)) {
    colours.set(key, PALETTE[colours.size] ?? `hsl(${Math.round(colours.size * GOLDEN_ANGLE) % 360}, 55%, 42%)`);
  }
  return colours.get(key);
}

export const swatch = (key) => element('span', { class: 'swatch', style: `background: ${colourOf(key)}` });

export function showLegend(view, keys) {
  fill(byId('legend'), [...new Set([...keys, ...view.hidden])].sort().map((key) => {
    const isShown = !view.hidden.includes(key);
    const click = () => change({ hidden: (isShown ? withItem : without)(view.hidden, key) });
    const title = isShown ? 'Hide these links' : 'Show these links';
    return element('li', {}, element('button', { 'aria-pressed': isShown, 'data-place': key, title, click }, swatch(key), key));
  }));
}
