// The JSON API. Ids are strings throughout, since a number would round them.

const TOKEN = 'tendril.token';

export class Refusal extends Error {
  constructor(message, code) {
    super(message.charAt(0).toUpperCase() + message.slice(1));
    this.code = code;
  }
}

async function call(path, options = {}) {
  const headers = { Authorization: `Bearer ${localStorage.getItem(TOKEN)}` };
  let response;
  let body;
  try {
    response = await fetch(`api/${path}`, { ...options, headers });
    body = await response.json();
  } catch {
    throw new Refusal('the server does not answer. Trying again…', 'UNAVAILABLE');
  }
  if (!response.ok) throw new Refusal(body.error, body.code);
  return body;
}

export function get(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value !== '');
  return call(`${path}?${new URLSearchParams(given)}`);
}

// For a part of the page that can show its own error while the rest goes on.
export function orProblem(promise) {
  return promise.catch((failure) => {
    if (failure.code !== 'INVALID' && failure.code !== 'LIMIT') throw failure;
    return { problem: failure.message };
  });
}

export const hasToken = () => localStorage.getItem(TOKEN) !== null;

export const dropToken = () => localStorage.removeItem(TOKEN);

export async function logIn(user, password) {
  const { token } = await call('login', { method: 'POST', body: JSON.stringify({ user, password }) });
  localStorage.setItem(TOKEN, token);
}

export const logOut = () => call('logout', { method: 'POST' }).finally(dropToken);
