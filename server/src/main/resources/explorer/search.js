// Finds records by id, by label or by condition, and lists all while nothing is asked.

import { orProblem } from './api.js';
import { byId, counted, element, fill, hint, number, onSubmit, pager, problem, recordButton } from './dom.js';
import { search } from './lookup.js';
import { PAGE, readGraph } from './scene.js';
import { change, openRecord } from './view.js';

export async function readResults(view) {
  const skip = Number(view.skip);
  const found = await search(view, { skip, limit: PAGE + 1 });
  if (found.problem) return found;
  const records = found.records.slice(0, PAGE);
  const named = await orProblem(readGraph(view, records));
  return { ...named, records, skip, count: found.count, searched: found.searched, hasMore: found.records.length > PAGE };
}

export function showResults(view, results) {
  const { records, skip, count, names } = results;
  if (results.problem) {
    fill(byId('results'), problem(results.problem), hint('A condition looks like: cost > 10 and name ~ wheel'));
    return;
  }
  if (!records.length && !skip) {
    fill(byId('results'), hint(view.query ? 'No record matches.' : 'No record holds a value.'),
      results.searched ? hint(`Only ids and “${results.searched}” were searched. Choose another Label, or write KEY ~ ${view.query}`) : null);
    return;
  }
  const turn = (to) => () => change({ skip: to > 0 ? to : '' });
  const range = `${number(skip + 1)}–${number(skip + records.length)}`;
  fill(byId('results'),
    hint(count === undefined ? 'All records' : counted(count, 'record')),
    element('ul', {}, records.map((id) => recordButton(id, names.get(id).label, 'result', () => openRecord(id), id === view.selected))),
    skip || results.hasMore ? pager('results', range, skip ? turn(skip - PAGE) : null, results.hasMore ? turn(skip + PAGE) : null) : null);
}

export function startSearch() {
  onSubmit(byId('search'), () => {
    const query = byId('query').value.trim();
    change({ query, skip: '' });
  });
  addEventListener('keydown', (event) => {
    if (event.key === '/' && !event.target.matches('input:not([type=range]), select')) {
      event.preventDefault();
      byId('query').select();
    }
  });
}
