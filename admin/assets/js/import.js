import { find, postInto, sourceOf } from './page.js';

export function enhanceImport(form) {
  const report = find('#report');
  async function send(dryRun) {
    const source = sourceOf(form);
    if (!source) return;
    const query = new URLSearchParams([...new FormData(form), ['dryRun', dryRun]]);
    if (source.name) query.set('file', source.name);
    report.textContent = dryRun ? 'Reading…' : 'Saving…';
    await postInto(report, `${form.action}?${query}`, source);
    report.focus();
  }
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    send(true);
  });
  // What is saved must be what was previewed.
  form.addEventListener('input', () => report.replaceChildren());
  report.addEventListener('click', ({ target }) => target.id === 'confirm-import' && send(false));
}
