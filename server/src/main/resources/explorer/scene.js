// Reads all that a view draws, at the view's time.

import { get, orProblem } from './api.js';
import { spell } from './dom.js';
import { isId, nameOf, scopeOf } from './lookup.js';
import { cursorsOf, turnPage } from './view.js';

export const PAGE = 25;
export const MOST_DRAWN = 600;

// An own property only: a key may be called "constructor".
const newest = (fields, key) => (Object.hasOwn(fields, key) ? spell(fields[key].at(-1)) : '');

export async function readGraph(view, ids, properties = false) {
  const show = [view.label, view.badge].filter(Boolean).join();
  const { records, links } = await get('graph', { ...scopeOf(view), records: ids.join(), show, properties });
  const named = ids.map((id) => [id, { label: newest(records[id], view.label) || id, badge: newest(records[id], view.badge) }]);
  return { names: new Map(named), links };
}

async function readGroup(view, owner, side, key, first) {
  const name = `${owner}:${side}:${key}`;
  const cursors = cursorsOf(view, name);
  let { records } = first;
  if (cursors.length) {
    const after = `${key}:${cursors.at(-1)}`;
    const page = await get(`${side === 'in' ? 'trace' : 'follows'}/${owner}`, { ...scopeOf(view), key, after, limit: PAGE });
    records = Object.values(page)[0] ?? [];
  }
  const skipped = cursors.length * PAGE;
  const left = records.length < PAGE ? 0 : Math.max(0, first.count - skipped - PAGE);
  const next = left ? () => turnPage(name, [...cursors, records.at(-1)]) : null;
  const previous = skipped ? () => turnPage(name, cursors.slice(0, -1)) : null;
  return { name, owner, side, key, count: first.count, records, skipped, left, next, previous };
}

async function readRecord(view, id) {
  const record = await get(`record/${encodeURIComponent(id)}`, { ...scopeOf(view), limit: PAGE });
  const groupsOf = (side, pages) => Object.entries(pages).map(([key, first]) => readGroup(view, record.id, side, key, first));
  return { ...record, groups: await Promise.all([...groupsOf('out', record.outgoing), ...groupsOf('in', record.incoming)]) };
}

async function readPath(view) {
  if (!view.from || !view.to) return null;
  const [from, to] = await Promise.all([nameOf(view, view.from), nameOf(view, view.to)]);
  const { along: key, direction, weight } = view;
  return orProblem(get('path', { ...scopeOf(view), from, to, key, direction, weight }));
}

export async function readScene(view) {
  const wanted = [...new Set([view.selected, ...view.open].filter(isId))];
  const [path, ...records] = await Promise.all([readPath(view), ...wanted.map((id) => readRecord(view, id))]);
  const selected = records.find((record) => record.id === view.selected) ?? null;
  const steps = path?.paths?.[0] ?? [];
  const anchors = new Set([...wanted, ...view.pinned.filter(isId)]);
  const groups = records
    .filter((record) => view.open.includes(record.id))
    .flatMap((record) => record.groups)
    .filter((group) => !view.hidden.includes(group.key));
  const all = [...new Set([...anchors, ...steps, ...groups.flatMap((group) => group.records)])];
  const drawn = all.slice(0, MOST_DRAWN);
  const listed = (selected?.groups ?? []).flatMap((group) => group.records).slice(0, MOST_DRAWN);
  const { names, links } = await readGraph(view, [...new Set([...drawn, ...listed])], true);
  return { drawn, undrawn: all.length - drawn.length, anchors, groups, names, links, path, steps, selected };
}
