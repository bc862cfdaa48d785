// Shows the view that the URL names, again whenever it changes or a commit lands.

import { get, hasToken } from './api.js';
import { clearCanvas, draw, startCanvas } from './canvas.js';
import { showDetails } from './details.js';
import { byId, element, fill, number, offer } from './dom.js';
import { assignColours } from './legend.js';
import { askToLogIn, isLoggingIn, startLogin } from './login.js';
import { showPath, startPath } from './path.js';
import { MOST_DRAWN, readScene } from './scene.js';
import { readResults, showResults, startSearch } from './search.js';
import { readStops, showTime, startTimeline } from './timeline.js';
import { NO_PATH, NOTHING_DRAWN, change, current, follow } from './view.js';

const POLL_MILLIS = 500;

// A page that is costly to read takes no more than one part in this many of the server's time.
const SHARE_OF_TIME = 4;

const LIKELY_LABELS = ['name', 'code', 'title', 'id'];

// In the URL, no label means "choose one", and this means the records' ids.
const IDS = '$id';

let shown = {};
let catalog = {};
let isRunning = false;
let isWanted = false;
let isPressing = false;
let timer;

function notify(message) {
  byId('notice').textContent = message;
  byId('notice').hidden = !message;
}

function showEmptyState(view, scene, keys) {
  const [title, advice] = keys.length
    ? ['Nothing is drawn yet', 'Pick a record on the left, or press / to search. Click a record to open its neighbours.']
    : [`The environment “${view.env}” is empty`, 'Load a graph with: tendril import FILE'];
  byId('empty').hidden = scene.drawn.length > 0;
  fill(byId('empty'), element('strong', {}, title), element('p', {}, advice));
}

// Fields follow the URL only when it changes, so that a commit never wipes what is being typed.
function showControls(view, keys, definitions) {
  const all = [...keys, ...Object.keys(definitions)].sort();
  offer(byId('label'), 'Id', all, view.label);
  offer(byId('badge'), 'Nothing', all, view.badge);
  offer(byId('along'), 'Any key', keys, view.along === shown.view?.along ? byId('along').value : view.along);
  for (const name of ['query', ...Object.keys(NO_PATH)]) {
    if (view[name] !== shown.view?.[name]) byId(name).value = view[name];
  }
  byId('among').checked = Boolean(view.among);
}

async function refresh() {
  const given = current();
  const environments = await get('environments');
  const env = given.env || (environments.includes('default') ? 'default' : environments[0] ?? 'default');
  byId('explorer').hidden = false;
  offer(byId('env'), '', environments, env);
  const { time, definitions, user } = await get('status', { env });
  const state = JSON.stringify([env, time, definitions]);
  const isSameView = JSON.stringify(given) === JSON.stringify(shown.given);
  if (isSameView && (state === shown.state || given.at)) return;

  if (state !== catalog.state) catalog = { state, keys: await get('keys', { env }) };
  const { keys } = catalog;
  const label = given.label || (LIKELY_LABELS.find((key) => keys.includes(key)) ?? '');
  const view = { ...given, env, label: label === IDS ? '' : label };
  const [scene, results] = await Promise.all([readScene(view), readResults(view)]);
  await readStops(view, scene, time);

  if (env !== shown.view?.env) clearCanvas();
  byId('logout').textContent = `Log out ${user}`;
  notify(scene.undrawn ? `Only ${MOST_DRAWN} records are drawn, and ${number(scene.undrawn)} left out. Collapse or hide some.` : '');
  assignColours([...scene.links.map((link) => link[1]), ...(scene.selected?.groups ?? []).map((group) => group.key)]);
  showControls(view, keys, definitions);
  showEmptyState(view, scene, keys);
  showResults(view, results);
  showPath(view, scene);
  showDetails(view, scene, definitions, isSameView);
  showTime({ at: current().at });
  draw(view, scene, isSameView);
  shown = { given, view, state };
}

// One at a time, so that a slow answer never draws over a later one.
async function run() {
  isWanted = true;
  if (isRunning || isLoggingIn()) return;
  isRunning = true;
  clearTimeout(timer);
  const start = performance.now();
  while (isWanted && !isLoggingIn()) {
    isWanted = false;
    await refresh().catch(report);
  }
  isRunning = false;
  timer = setTimeout(poll, Math.max(POLL_MILLIS, (performance.now() - start) * (SHARE_OF_TIME - 1)));
}

function poll() {
  clearTimeout(timer);
  // Redrawing would swallow a click under way, or wipe text that is being copied.
  if (isPressing || !getSelection().isCollapsed) timer = setTimeout(poll, POLL_MILLIS);
  else if (!document.hidden) run();
}

function report(failure) {
  shown = { view: shown.view };
  if (failure.code === 'UNAUTHENTICATED') {
    askToLogIn('Your session has ended. Log in again.');
    return;
  }
  if (failure.code !== 'UNAVAILABLE') {
    // What is on the page belongs to another view.
    clearCanvas();
    for (const id of ['results', 'path-result', 'details', 'legend', 'empty']) fill(byId(id));
  }
  byId('explorer').hidden = false;
  showTime(current());
  notify(failure.message);
}

async function goTo(phrase) {
  try {
    if (/^\d{1,9}$/.test(phrase.trim())) throw new Error('Give a whole date, such as 2026-01-31, or a phrase such as “2 hours ago”.');
    change({ at: (await get('status', { env: byId('env').value, at: phrase })).time });
    byId('phrase').value = '';
  } catch (failure) {
    notify(failure.message);
  }
}

async function share() {
  try {
    await navigator.clipboard.writeText(location.href);
    byId('share').textContent = 'Copied';
    setTimeout(() => { byId('share').textContent = 'Copy link'; }, 1500);
  } catch {
    prompt('This link brings back the view:', location.href);
  }
}

function onChoice(id, changesOf) {
  byId(id).addEventListener('change', (event) => change(changesOf(event.target)));
}

onChoice('env', ({ value }) => ({ ...NOTHING_DRAWN, env: value, label: '', badge: '', query: '', skip: '' }));
onChoice('label', ({ value }) => ({ label: value || IDS }));
onChoice('badge', ({ value }) => ({ badge: value }));
onChoice('among', ({ checked }) => ({ among: checked ? '1' : '' }));
byId('clear').addEventListener('click', () => change(NOTHING_DRAWN));
byId('share').addEventListener('click', share);
document.addEventListener('visibilitychange', poll);
for (const type of ['pointerdown', 'pointerup', 'pointercancel', 'blur']) {
  addEventListener(type, () => { isPressing = type === 'pointerdown'; });
}
startLogin();
startCanvas();
startSearch();
startPath();
startTimeline(goTo);
follow(run);
if (hasToken()) run();
else askToLogIn();
