// The server speaks UTC. These show every time in the browser's zone.
const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
const dates = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });
const times = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function showLocalTimes(root) {
  for (const element of root.querySelectorAll('time[datetime]')) {
    const at = new Date(element.dateTime);
    element.title = `${times.format(at)} (${zone})`;
    if (element.dataset.show) element.textContent = (element.dataset.show === 'date' ? dates : times).format(at);
  }
}

const withoutZone = (at) => at.toISOString().replace(/(?::00)?(?:\.000)?Z$/, '');

/** The field that is sent stays in UTC, out of sight. It changes only when its local twin does. */
export function enterLocalTime(input) {
  const local = input.cloneNode();
  const [label] = input.labels;
  const at = new Date(`${input.value}Z`);
  if (input.value !== '') local.value = withoutZone(new Date(at - at.getTimezoneOffset() * 60_000));
  local.removeAttribute('name');
  input.removeAttribute('id');
  input.hidden = true;
  input.step = 'any';
  input.before(local);
  label.textContent = label.textContent.replace('UTC', zone.replaceAll('_', ' '));
  local.addEventListener('input', () => {
    const typed = new Date(local.value);
    input.value = Number.isNaN(typed.getTime()) ? '' : withoutZone(typed);
  });
}
