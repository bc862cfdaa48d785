// Draws a scene with Cytoscape. A record keeps its place for as long as no new one needs room.

import { byId, number, shorten, spellProperties } from './dom.js';
import { lineUp, overlap, spread } from './layout.js';
import { colourOf, showLegend } from './legend.js';
import { openRecord } from './view.js';

const FONT = 'system-ui, sans-serif';
const FONT_SIZE = 14;
const LABEL_LENGTH = 26;
const MOST_ANNOTATED = 12;
const MARGIN = 56;
const CLOSEST_FIT = 1.25;
const READABLE = 0.7;
const FLASH_MILLIS = 1500;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS = { '+': 1.25, '=': 1.25, '-': 0.8 };

const STYLE = [
  ['node', {
    label: 'data(text)', width: 'data(width)', height: 'data(height)', shape: 'round-rectangle',
    'font-family': FONT, 'font-size': FONT_SIZE, 'line-height': 1.2, 'text-wrap': 'wrap', 'text-valign': 'center',
    color: '#1c2624', 'background-color': '#fff', 'border-width': 1, 'border-color': '#9aa7a3',
  }],
  ['node.anchor', { 'background-color': '#e3f1eb', 'border-color': '#17604a', 'border-width': 1.5 }],
  ['node.step', { 'border-color': '#1c2624', 'border-width': 2.5 }],
  ['node.chosen', { 'background-color': '#17604a', color: '#fff' }],
  ['node.more', { 'border-style': 'dashed', 'border-color': 'data(colour)', color: 'data(colour)' }],
  ['node.changed', { 'background-color': '#ffe08a', color: '#1c2624' }],
  ['node.cursor', { 'outline-width': 3, 'outline-color': '#1f6feb', 'outline-offset': 2 }],
  ['edge', {
    width: 1.4, opacity: 0.8, 'curve-style': 'bezier', 'control-point-step-size': 24, 'target-arrow-shape': 'triangle',
    'line-color': 'data(colour)', 'target-arrow-color': 'data(colour)', 'source-arrow-color': 'data(colour)',
  }],
  ['edge', {
    label: 'data(text)', 'font-family': FONT, 'font-size': 11, color: '#1c2624',
    'text-background-color': '#f5f7f6', 'text-background-opacity': 1, 'text-background-padding': 2,
  }],
  ['edge:loop', { 'control-point-step-size': 48, 'loop-direction': '0deg', 'loop-sweep': '50deg' }],
  ['edge.mutual', { 'source-arrow-shape': 'triangle' }],
  ['edge.faint', { width: 1, opacity: 0.25 }],
  ['edge.more', { 'line-style': 'dashed' }],
  ['edge.step', { width: 4.5, opacity: 1, 'z-index': 1 }],
].map(([selector, style]) => ({ selector, style }));

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = `${FONT_SIZE}px ${FONT}`;

const places = new Map();
let graph;
let steps = [];

function nodeOf(id, lines, classes, extra) {
  const shown = lines.filter(Boolean).map((line) => shorten(line.replace(/\s+/g, ' '), LABEL_LENGTH));
  const width = 20 + Math.max(...shown.map((line) => ruler.measureText(line).width));
  return { data: { id, text: shown.join('\n'), width, height: 10 + 17 * shown.length, ...extra }, classes };
}

const classesOf = (flags) => Object.keys(flags).filter((name) => flags[name]);

// A pair of links that point at each other under one key is one line with two heads.
function edgesOf(view, scene) {
  const drawn = new Set(scene.drawn);
  const links = scene.links.filter(([source, , target]) => drawn.has(source) && drawn.has(target));
  const exists = new Set(links.map((link) => String(link.slice(0, 3))));
  const hasRoom = links.filter((link) => link.includes(view.selected)).length <= MOST_ANNOTATED;
  const hops = new Set(scene.steps.slice(1).map((to, i) => `${scene.steps[i]} ${to}`));
  const isAlong = (key) => !view.along || view.along === key;
  const isStep = (source, key, target) => isAlong(key) && (
    (view.direction !== 'in' && hops.has(`${source} ${target}`)) || (Boolean(view.direction) && hops.has(`${target} ${source}`)));
  return links.flatMap(([source, key, target, properties]) => {
    const step = isStep(source, key, target);
    const hasTwin = source !== target && exists.has(String([target, key, source]));
    const mutual = hasTwin && step === isStep(target, key, source);
    const faint = !step && !scene.anchors.has(source) && !scene.anchors.has(target);
    const isCovered = hasTwin && (mutual ? source > target : !step);
    if (isCovered || (faint && !view.among) || (!step && view.hidden.includes(key))) return [];
    const isAnnotated = step || (hasRoom && !mutual && [source, target].includes(view.selected));
    const text = isAnnotated ? shorten(spellProperties(properties), LABEL_LENGTH) : '';
    const data = { id: String([source, key, target]), source, target, key, text, colour: colourOf(key) };
    return [{ data, classes: classesOf({ mutual, step, faint }) }];
  });
}

function restOf(group) {
  const { name, owner, key } = group;
  const colour = colourOf(key);
  const [source, target] = group.side === 'in' ? [name, owner] : [owner, name];
  return [
    nodeOf(name, [`${number(group.left)} more`, `of ${number(group.count)} ${group.side}`], ['more'], { colour, open: group.next }),
    { data: { id: `${name} link`, source, target, key, text: '', colour }, classes: ['more'] },
  ];
}

function elementsOf(view, scene) {
  const records = scene.drawn.map((id) => {
    const { label, badge } = scene.names.get(id);
    const classes = classesOf({ anchor: scene.anchors.has(id), step: scene.steps.includes(id), chosen: id === view.selected });
    return nodeOf(id, [label, badge], classes, { open: () => openRecord(id) });
  });
  const rests = scene.groups.filter((group) => group.left && scene.drawn.includes(group.owner)).flatMap(restOf);
  return [...records, ...rests, ...edgesOf(view, scene)];
}

function update(element, { data, classes }, isNews) {
  const hasChanged = isNews && element.isNode() && element.data('text') !== data.text;
  const kept = element.classes().filter((name) => name === 'cursor' || name === 'changed');
  element.data(data).classes([...classes, ...kept]);
  if (hasChanged) element.flashClass('changed', FLASH_MILLIS);
}

// isNews says that the view is the same, so whatever differs was changed by a commit.
export function draw(view, scene, isNews) {
  const wanted = new Map(elementsOf(view, scene).map((each) => [each.data.id, each]));
  graph.nodes().forEach((node) => places.set(node.id(), { ...node.position() }));
  const fresh = graph.collection();
  graph.batch(() => {
    graph.elements().filter((each) => !wanted.has(each.id())).remove();
    for (const [id, each] of wanted) {
      const old = graph.getElementById(id);
      if (old.nonempty()) update(old, each, isNews);
      else if (each.data.source || places.has(id)) graph.add({ ...each, position: places.get(id) });
      else fresh.merge(graph.add(each));
    }
  });
  showLegend(view, graph.edges().map((edge) => edge.data('key')));
  const hasNewPath = !view.at && String(scene.steps) !== String(steps);
  steps = scene.steps;
  if (fresh.nonempty() || hasNewPath || (!isNews && overlap(graph.nodes()))) arrange();
}

function arrange() {
  if (steps.length >= graph.nodes().length) lineUp(steps.map((id) => graph.getElementById(id)).filter((node) => node.nonempty()));
  else spread(graph);
  places.clear();
  fit();
  const chosen = graph.nodes('.chosen');
  if (chosen.nonempty() && graph.zoom() < READABLE) graph.zoom(READABLE).center(chosen);
}

function fit() {
  graph.resize().fit(undefined, MARGIN);
  if (graph.zoom() > CLOSEST_FIT) graph.zoom(CLOSEST_FIT).center();
}

function nearestTowards(from, [dx, dy]) {
  const distance = (node) => {
    const [x, y] = [node.position('x') - from.position('x'), node.position('y') - from.position('y')];
    const ahead = x * dx + y * dy;
    return ahead > 0 ? ahead + 2 * Math.abs(x * dy - y * dx) : Infinity;
  };
  return graph.nodes().min(distance).ele ?? from;
}

function moveCursor(node) {
  graph.nodes('.cursor').removeClass('cursor');
  node.addClass('cursor');
  byId('spoken').textContent = node.data('text');
  const { x, y } = node.renderedPosition();
  if (x < 0 || y < 0 || x > graph.width() || y > graph.height()) graph.center(node);
}

function onKey(event) {
  const here = graph.nodes('.cursor')[0] ?? graph.nodes('.chosen')[0] ?? graph.nodes()[0];
  if (!here || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key in ARROWS) {
    moveCursor(nearestTowards(here, ARROWS[event.key]));
  } else if (event.key in ZOOMS) {
    graph.zoom({ level: graph.zoom() * ZOOMS[event.key], position: here.position() });
  } else if (event.key === 'Enter') {
    here.data('open')();
  } else {
    return;
  }
  event.preventDefault();
}

export function startCanvas() {
  const container = byId('canvas');
  graph = cytoscape({ container, style: STYLE, minZoom: 0.05, maxZoom: 3, autounselectify: true, boxSelectionEnabled: false });
  graph.on('tap', 'node', (event) => event.target.data('open')());
  graph.on('mouseover mouseout', 'node', (event) => {
    container.style.cursor = event.type === 'mouseover' ? 'pointer' : '';
  });
  container.addEventListener('keydown', onKey);
  container.addEventListener('blur', () => graph.nodes('.cursor').removeClass('cursor'));
  byId('arrange').addEventListener('click', arrange);
  byId('fit').addEventListener('click', fit);
}

export function clearCanvas() {
  graph.elements().remove();
  places.clear();
}
