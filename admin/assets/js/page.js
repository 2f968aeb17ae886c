import { showLocalTimes } from './times.js';

export const find = (selector) => document.querySelector(selector);

export const SIGNED_OUT =
  'You may have been signed out. Sign in again in another tab, then try once more; nothing here is lost.';

export function post(url, body, signal) {
  const headers = body instanceof Blob ? { 'Content-Type': 'application/octet-stream' } : {};
  return fetch(url, { method: 'POST', body, headers, signal, redirect: 'manual' });
}

/** Puts an answer, which the server has escaped, into an element. A `template` in it is for the element that it names. */
export async function show(element, response) {
  const html = await response.text();
  if (!response.headers.get('Content-Type')?.includes('html') || /^<!doctype/i.test(html)) {
    element.textContent = `The server did not take this. ${SIGNED_OUT}`;
    return;
  }
  element.innerHTML = html;
  showLocalTimes(element);
  for (const template of element.querySelectorAll('template[data-into]')) {
    document.getElementById(template.dataset.into).replaceChildren(template.content);
    template.remove();
  }
}

export async function postInto(element, url, body, signal) {
  try {
    await show(element, await post(url, body, signal));
  } catch (error) {
    if (error.name !== 'AbortError')
      element.textContent = 'This could not be sent. Check the connection, and try again.';
  }
}

/** The chosen file, or else the pasted text. `undefined`, with a word in the report, if it is too large. */
export function sourceOf(form) {
  const source = find('#file')?.files[0] ?? new Blob([find('#pasted').value]);
  if (source.size <= form.dataset.maxMib * 2 ** 20) return source;
  find('#report').textContent =
    `It is larger than the limit of ${form.dataset.maxMib} MiB. Split it, or use the command line.`;
}

/** Calls `work` once typing pauses, with a signal that the next call aborts. */
export function afterPause(work) {
  let timer;
  let pending;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      pending?.abort();
      pending = new AbortController();
      work(pending.signal);
    }, 200);
  };
}
