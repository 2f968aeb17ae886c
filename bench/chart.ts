const ROW = 26;
const LABELS = 150;
const BARS = 210;
const PANEL = LABELS + BARS + 70;

export interface Panel {
  title: string;
  bars: [name: string, value: number, label: string][];
}

function panel({ title, bars }: Panel, index: number): string {
  const longest = Math.max(...bars.map(([, value]) => value));
  const rows = bars
    .toSorted((a, b) => a[1] - b[1])
    .map(([name, value, label], row) => {
      const [y, width] = [44 + row * ROW, Math.round((BARS * value) / longest)];
      return `<text x="${LABELS - 8}" y="${y + 14}" text-anchor="end">${name}</text>
<rect x="${LABELS}" y="${y}" width="${width}" height="18" rx="2" fill="${name === 'koa-routebook' ? '#524ed2' : '#b4bac8'}"/>
<text x="${LABELS + width + 6}" y="${y + 14}">${label}</text>`;
    });
  return `<g transform="translate(${index * PANEL})"><text x="16" y="26" font-weight="bold">${title}</text>\n${rows.join('\n')}</g>`;
}

/** Bar charts side by side, as SVG. */
export function chart(panels: Panel[]): string {
  const [width, height] = [panels.length * PANEL, 56 + ROW * Math.max(...panels.map(({ bars }) => bars.length))];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13" fill="#1a1f2b">
<rect width="100%" height="100%" fill="#fff"/>
${panels.map(panel).join('\n')}
</svg>
`;
}
