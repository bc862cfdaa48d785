import { dropToken, logIn, logOut } from './api.js';
import { byId, onSubmit } from './dom.js';

export const isLoggingIn = () => !byId('login').hidden;

export function askToLogIn(reason = '') {
  dropToken();
  byId('explorer').hidden = true;
  byId('login').hidden = false;
  byId('login-error').textContent = reason;
  byId('password').focus();
}

export function startLogin() {
  onSubmit(byId('login'), async () => {
    try {
      await logIn(byId('user').value, byId('password').value);
    } catch (failure) {
      byId('login-error').textContent = failure.code === 'UNAVAILABLE' ? 'The server is not ready. Try again.' : failure.message;
      byId('password').select();
      return;
    }
    // Loading the page anew leaves nothing of the last user's data in it.
    location.reload();
  });
  byId('logout').addEventListener('click', () => logOut().finally(() => location.reload()));
}
