// A form is sent once, and not into a session that has ended.
import { find, SIGNED_OUT } from './page.js';

/** Long enough for a double click, and short enough that a stopped request can be sent again. */
const PAUSE_MS = 3000;

async function isSignedIn(url) {
  const response = await fetch(url, { redirect: 'manual' }).catch(() => undefined);
  return response?.status === 204;
}

function warn() {
  const notice = find('#signed-out') ?? document.createElement('div');
  Object.assign(notice, {
    id: 'signed-out',
    className: 'notice bad',
    role: 'alert',
    textContent: `Not sent. ${SIGNED_OUT}`,
  });
  find('#main > .heading').after(notice);
  notice.scrollIntoView({ block: 'center' });
}

export function guardForms() {
  const session = find('#main')?.dataset.session;
  let sentAt = -Infinity;
  let isChecked = false;
  addEventListener('pageshow', () => (sentAt = -Infinity));
  document.addEventListener('submit', async (event) => {
    const { target: form, submitter } = event;
    if (event.defaultPrevented || form.getAttribute('method') !== 'post' || isChecked) return;
    if (performance.now() - sentAt < PAUSE_MS) return event.preventDefault();
    sentAt = performance.now();
    // The admin's own sign-in keeps a form. An application's would lose it.
    if (!session) return;
    event.preventDefault();
    isChecked = await isSignedIn(session);
    if (!isChecked) {
      sentAt = -Infinity;
      return warn();
    }
    form.requestSubmit(submitter);
    isChecked = false;
  });
}
