import { find, post, postInto, show, sourceOf } from './page.js';

export function enhanceCheck(form) {
  const report = find('#report');
  let source;
  let view = '';
  let isBusy = false;

  async function check() {
    await postInto(report, `${form.action}?${view}`, source);
    report.focus({ preventScroll: true });
  }

  async function accept(choice) {
    const ticked = [...report.querySelectorAll('tbody .pick :checked')].map(({ value }) => value);
    const mends = new URLSearchParams((choice === 'selected' ? ticked : [choice]).map((mend) => ['mend', mend]));
    const outcome = document.createElement('div');
    await (choice === 'all'
      ? postInto(outcome, `${form.action}/accept?all`, source)
      : postInto(outcome, `${form.action}/accept`, mends));
    await check();
    report.prepend(outcome);
  }

  async function download(name) {
    const response = await post(`${form.action}?download=true`, source);
    if (!response.ok) return show(report, response);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
  }

  async function busyWith(work) {
    if (isBusy) return;
    report.ariaBusy = isBusy = true;
    await work().finally(() => (report.ariaBusy = isBusy = false));
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    [source, view] = [sourceOf(form), ''];
    if (source) busyWith(check);
  });
  // Whichever was given last is checked.
  find('#pasted').addEventListener('input', () => (find('#file').value = ''));
  report.addEventListener('click', ({ target }) => {
    const { dataset } = target.closest('button') ?? { dataset: {} };
    if (dataset.accept) busyWith(() => accept(dataset.accept));
    if (dataset.download) busyWith(() => download(dataset.download));
    if (dataset.view) {
      view = dataset.view;
      busyWith(check);
    }
  });
}
