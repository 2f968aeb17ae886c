// Reads a page of the manual as the steps that its reader takes.

const BLOCK = /^```(\w+)\n(.*?)^```|^1\. Open <.*?\n\n/gms;
const FILE_NAME = /^(?:\/\/|#) ([\w./-]+)(, at the end)?\n/;
const IN_BROWSER = /Open <(.*?)>|fill \*\*(.*?)\*\* with `(.*?)`|(press|follow) \*\*(.*?)\*\*/gi;

function commandsIn(code) {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [command, ...output] = part.trimEnd().split('\n');
      return { kind: 'command', command, output: output.join('\n') };
    });
}

function clicksIn(list) {
  const actions = [...list.replace(/\s+/g, ' ').matchAll(IN_BROWSER)];
  return {
    kind: 'browser',
    actions: actions.map(([, url, label, text, verb, name]) => ({ url, label, text, verb, name })),
  };
}

export function stepsOf(page) {
  return [...page.matchAll(BLOCK)].flatMap(([whole, language, code]) => {
    if (language === undefined) return clicksIn(whole);
    if (language === 'console') return commandsIn(code);
    // The commands for a clone, which .ci/run runs.
    if (language === 'sh') return [];
    const [, name, isAdded] = FILE_NAME.exec(code) ?? [];
    if (!name) throw new Error(`A sample names no file:\n${code}`);
    return { kind: 'file', name, code, isAdded: !!isAdded };
  });
}
