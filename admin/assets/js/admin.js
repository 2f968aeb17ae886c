// Conveniences on top of pages that work without them. Only sending a file or a pasted list needs a script.
import { enhanceCheck } from './check.js';
import { enhanceImport } from './import.js';
import { afterPause, find } from './page.js';
import { enhanceRouteForm } from './route-form.js';
import { guardForms } from './submit.js';
import { showLocalTimes } from './times.js';

function suggestPages(input) {
  const suggest = afterPause(async (signal) => {
    const url = new URL(`../targets?${new URLSearchParams({ search: input.value })}`, import.meta.url);
    const paths = await fetch(url, { signal })
      .then((response) => response.json())
      .catch(() => undefined);
    if (paths) input.list.replaceChildren(...paths.map((path) => new Option('', path)));
  });
  input.addEventListener('input', suggest);
}

showLocalTimes(document);
guardForms();
for (const input of document.querySelectorAll('[list=targets]')) suggestPages(input);
if (find('#route')) enhanceRouteForm(find('#route'));
if (find('#import')) enhanceImport(find('#import'));
if (find('#check')) enhanceCheck(find('#check'));

// On the document, as a table may arrive after the page.
document.addEventListener('change', ({ target }) => {
  if (target.id !== 'pick-all') return;
  for (const box of target.closest('table').querySelectorAll('tbody .pick input')) box.checked = target.checked;
});
