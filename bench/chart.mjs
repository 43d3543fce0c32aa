// Draws groups of bars as an SVG that reads on light and dark pages alike.

const WIDTH = 720;
const LABEL = 120;
const BAR = 22;

/** `groups` is a list of `{ title, bars: [{ name, value }] }`, in MB/s. */
export function drawChart(groups) {
  const most = Math.max(...groups.flatMap(({ bars }) => bars.map(({ value }) => value)));
  const parts = [];
  let y = 4;
  for (const { title, bars } of groups) {
    parts.push(`<text x="16" y="${(y += 28)}" font-weight="600">${title.replaceAll('`', '')}</text>`);
    y += 10;
    for (const { name, value } of bars.toSorted((a, b) => b.value - a.value)) {
      const length = Math.round((value / most) * (WIDTH - LABEL - 100));
      parts.push(
        `<text x="${LABEL - 8}" y="${y + 14}" text-anchor="end">${name}</text>`,
        `<rect x="${LABEL}" y="${y}" width="${length}" height="${BAR - 4}" rx="3" fill="${name === 'Tabulon' ? '#0b6bcb' : '#b4bcc6'}"/>`,
        `<text x="${LABEL + length + 8}" y="${y + 14}">${value.toFixed(0)} MB/s</text>`,
      );
      y += BAR;
    }
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 14}" width="${WIDTH}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1f2933">
<title>Throughput in geometric mean over the sets. Longer is faster.</title>
<rect width="100%" height="100%" rx="8" fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}
