// Works out what typed text means: an id, a label or a condition. A label may look like either of the others.

import { get, orProblem } from './api.js';

const HAS_OPERATOR = /[=<>~]|\s(n?like|n?regex|contains|not_contains|eq|ne|gte?|lte?|bw|lnks?2)\s/i;

export const isId = (text) => /^-?(0|[1-9]\d{0,18})$/.test(text);

export const scopeOf = (view) => ({ env: view.env, at: view.at });

async function isInUse(view, text) {
  if (!isId(text)) return false;
  const record = await orProblem(get(`record/${text}`, { ...scopeOf(view), limit: 0 }));
  return !record.problem && [record.values, record.outgoing, record.incoming].some((part) => Object.keys(part).length);
}

const find = (view, parameters) => orProblem(get('find', { ...scopeOf(view), ...parameters }));

export async function search(view, page) {
  const { query, label } = view;
  const byLabel = async () => (label ? find(view, { ...page, where: `${label} ~ $words`, $words: `"${query}"` }) : { count: 0, records: [] });
  if (await isInUse(view, query)) {
    const where = label ? `$id$ = ${query} or ${label} = $text` : `$id$ = ${query}`;
    const others = await find(view, { where, $text: `"${query}"`, limit: page.limit - 2 });
    const records = [...new Set([query, ...others.records ?? []])];
    return { count: records.length, records };
  }
  if (query && !HAS_OPERATOR.test(query)) return { ...await byLabel(), searched: label };
  const found = await find(view, { ...page, where: query });
  const labelled = query && !found.count ? await byLabel() : {};
  return labelled.count ? labelled : found;
}

// Gives a name that the API takes for a record, and leaves it to say why if there is none.
export async function nameOf(view, text) {
  if (!view.label || await isInUse(view, text)) return text;
  const found = await find(view, { where: `${view.label} = $text`, $text: `"${text}"`, limit: 1 });
  if (found.count === 1) return found.records[0];
  return text.includes('=') && !found.count ? text : `${view.label}=${text}`;
}
