// The time control. Its stops are the moments at which the drawn records changed, and the last is now.

import { get } from './api.js';
import { byId, onSubmit } from './dom.js';
import { change } from './view.js';

let stops = [];
let known = '';

function spellTime(micros) {
  const millis = Math.floor(micros / 1000);
  const local = new Date(millis - new Date(millis).getTimezoneOffset() * 60_000);
  return Number.isNaN(local.getTime()) ? String(micros) : local.toISOString().replace('T', ' ').slice(0, -1);
}

// The stops hold still in the past, where what is drawn changes with each move.
export async function readStops(view, scene, time) {
  const subject = JSON.stringify([view.env, view.open, view.pinned, view.from, view.to, view.at ? '' : time]);
  if (subject !== known) {
    const moments = await get('moments', { env: view.env, records: scene.drawn.join() });
    // The state that the last commit left is the last stop already.
    if (moments.at(-1) === time) moments.pop();
    stops = [...new Set([...(view.at ? stops : []), ...moments])].sort((a, b) => a - b);
    known = subject;
  }
}

export function showTime(view) {
  const slider = byId('time');
  const text = view.at ? spellTime(Number(view.at)) : 'Now';
  slider.max = stops.length;
  slider.disabled = !stops.length;
  slider.value = view.at ? stops.findLastIndex((stop) => stop <= Number(view.at)) : stops.length;
  slider.setAttribute('aria-valuetext', text);
  byId('moment').textContent = text;
  byId('live').setAttribute('aria-pressed', !view.at);
  byId('explorer').classList.toggle('past', Boolean(view.at));
}

export function startTimeline(goTo) {
  byId('time').addEventListener('input', () => change({ at: stops[byId('time').value] ?? '' }, false));
  byId('live').addEventListener('click', () => change({ at: '' }));
  onSubmit(byId('jump'), () => goTo(byId('phrase').value));
}
