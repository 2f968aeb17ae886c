// Conveniences on top of pages that work without them. Only importing needs this script.
const find = (selector) => document.querySelector(selector);

/** Posts a body and puts the answer, which the server has escaped, into an element. */
async function postInto(element, url, body, signal) {
  try {
    const headers = body instanceof Blob ? { 'Content-Type': 'application/octet-stream' } : {};
    const response = await fetch(url, { method: 'POST', body, headers, signal, redirect: 'manual' });
    const html = await response.text();
    const isFragment = response.headers.get('Content-Type')?.includes('html') && !/^<!doctype/i.test(html);
    if (isFragment) element.innerHTML = html;
    else element.textContent = 'The server did not take this. You may have been signed out.';
  } catch (error) {
    if (error.name !== 'AbortError')
      element.textContent = 'This could not be sent. Check the connection, and try again.';
  }
}

function keepAnEmptyRow(pairs) {
  const last = [...pairs.querySelectorAll('.pair')].at(-1);
  if ([...last.children].every((input) => input.value === '')) return last;
  const row = last.cloneNode(true);
  for (const input of row.children) input.value = '';
  last.after(row);
  return row;
}

function splitPastedUrl(form) {
  const parts = /^\s*https?:\/\/([^/?#]+)([^?#]*)(?:\?([^#]*))?/i.exec(form.elements.path.value);
  if (!parts || form.elements.type.value === 'regex') return;
  form.elements.host.value = parts[1];
  form.elements.path.value = parts[2].trim() || '/';
  for (const [key, value] of new URLSearchParams(parts[3]?.trim())) {
    const [keyInput, valueInput] = keepAnEmptyRow(find('#query')).children;
    [keyInput.value, valueInput.value] = [key, value];
  }
  keepAnEmptyRow(find('#query'));
  find('#advanced').open = true;
}

function offerActions({ controller, module }) {
  const name = module.value ? `${module.value}/${controller.value}` : controller.value;
  const chosen = [...find('#controllers').options].find((option) => option.value === name);
  if (chosen)
    find('#actions').replaceChildren(...chosen.dataset.actions.split(' ').map((action) => new Option('', action)));
}

function enhanceRouteForm(form) {
  const { elements } = form;
  const address = () => [elements.path.value, elements.host.value].join(' ');
  const stored = [form.dataset.storedPath, elements.host.defaultValue].join(' ');
  let timer;
  let pending;

  function refresh() {
    find('#redirectOld-switch')?.toggleAttribute('hidden', address() === stored);
    offerActions(elements);
  }
  function tryOut() {
    pending?.abort();
    pending = new AbortController();
    // Not FormData, which leaves out the disabled fields that a read-only user sees.
    const filled = [...elements].filter(({ name, type, checked }) => name && (checked || !/radio|checkbox/.test(type)));
    postInto(
      find('#trial'),
      form.dataset.trial,
      new URLSearchParams(filled.map(({ name, value }) => [name, value])),
      pending.signal,
    );
  }
  form.addEventListener('input', ({ target, inputType }) => {
    // While a URL is typed, its host is not complete; it is split when the form is saved.
    if (target === elements.path && inputType === 'insertFromPaste') splitPastedUrl(form);
    if (target.closest('.pairs')) keepAnEmptyRow(target.closest('.pairs'));
    refresh();
    clearTimeout(timer);
    timer = setTimeout(tryOut, 200);
  });
  elements.sample.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') event.preventDefault();
  });
  refresh();
}

function enhanceImport(form) {
  const report = find('#report');
  async function send(dryRun) {
    const [file] = find('#file').files;
    if (file.size > form.dataset.maxMib * 2 ** 20) {
      report.textContent = `The file is larger than the limit of ${form.dataset.maxMib} MiB. Split it, or use "routebook import".`;
      return;
    }
    report.textContent = dryRun ? 'Reading the file…' : 'Saving…';
    await postInto(report, `${form.action}?${new URLSearchParams([...new FormData(form), ['dryRun', dryRun]])}`, file);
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

if (find('#route')) enhanceRouteForm(find('#route'));
if (find('#import')) enhanceImport(find('#import'));
find('#pick-all')?.addEventListener('change', ({ target }) => {
  for (const box of target.form.querySelectorAll('[name=name]')) box.checked = target.checked;
});
