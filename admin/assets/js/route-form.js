import { afterPause, find, postInto } from './page.js';
import { enterLocalTime } from './times.js';

function keepAnEmptyRow(pairs) {
  const last = [...pairs.querySelectorAll('.pair')].at(-1);
  if ([...last.children].every((input) => input.value === '')) return;
  const row = last.cloneNode(true);
  for (const input of row.children) input.value = '';
  last.after(row);
}

function offerActions({ controller, module }) {
  const name = module.value ? `${module.value}/${controller.value}` : controller.value;
  const chosen = [...find('#controllers').options].find((option) => option.value === name);
  if (chosen)
    find('#actions').replaceChildren(...chosen.dataset.actions.split(' ').map((action) => new Option('', action)));
}

/** As the server judges it: a condition that is only added or dropped does not move a route. */
function isMoved({ elements, dataset }) {
  const stored = JSON.parse(dataset.stored);
  const rows = [...find('#query').querySelectorAll('.pair')].map(({ children }) => [
    children[0].value.trim(),
    children[1].value,
  ]);
  const query = rows.filter(([key]) => key !== '');
  const shared = query.filter(([key, value]) => stored.query[key] === value).length;
  const isSame = elements.path.value === stored.path && elements.host.value.trim() === stored.host;
  return !isSame || shared < Math.min(query.length, Object.keys(stored.query).length);
}

export function enhanceRouteForm(form) {
  const { elements } = form;
  for (const input of form.querySelectorAll('[type=datetime-local]')) enterLocalTime(input);
  const end = form.querySelector('[name=endsAt]');

  function refresh() {
    if (form.dataset.stored) find('#redirectOld-switch').hidden = !isMoved(form);
    elements.redirectStatus.options[0].text = end.value ? 'Automatic: for now (302)' : 'Automatic: for good (301)';
    offerActions(elements);
  }
  const tryOut = afterPause((signal) => {
    // Not FormData, which leaves out the disabled fields that a read-only user sees.
    const filled = [...elements].filter(({ name, type, checked }) => name && (checked || !/radio|checkbox/.test(type)));
    postInto(
      find('#trial'),
      form.dataset.trial,
      new URLSearchParams(filled.map(({ name, value }) => [name, value])),
      signal,
    );
  });
  form.addEventListener('input', ({ target }) => {
    if (target.closest('.pairs')) keepAnEmptyRow(target.closest('.pairs'));
    refresh();
    tryOut();
  });
  elements.sample.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
  refresh();
}
