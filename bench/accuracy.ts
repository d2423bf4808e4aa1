import { writeFileSync } from 'node:fs';
import { format, scaleLog } from 'd3';
import { largest, sum } from '../src/search/collections';

export interface Pair {
  what: string;
  estimated: number;
  measured: number;
}

export const errorPercent = ({ estimated, measured }: Pair): number => 100 * (estimated / measured - 1);

export const meanErrorPercent = (pairs: readonly Pair[]): number =>
  sum(pairs, (pair) => Math.abs(errorPercent(pair))) / pairs.length;

export const worstErrorPercent = (pairs: readonly Pair[]): number =>
  largest(pairs, (pair) => Math.abs(errorPercent(pair)));

/** Spearman's: the correlation of the ranks, where equal values share theirs. */
export function rankCorrelation(pairs: readonly Pair[]): number {
  const [a, b] = (['estimated', 'measured'] as const).map((key) =>
    pairs.map((pair) => sum(pairs, (other) => Math.sign(pair[key] - other[key]))),
  );
  const dot = (x: number[], y: number[]): number => sum(x.keys(), (at) => x[at] * y[at]);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

const [SIZE, LEFT, TOP] = [300, 62, 30];

/** Writes the manual's plot of estimate against measurement, with a band of `percent` around equality. */
export function writePlot(
  name: string,
  pairs: readonly Pair[],
  [across, up]: [string, string],
  percent: number,
): void {
  const values = pairs.flatMap(({ estimated, measured }) => [estimated, measured]);
  const [low, high] = [Math.min(...values) / 1.5, Math.max(...values) * 1.5];
  const scale = scaleLog([low, high], [0, SIZE]);
  const [x, y] = [
    (value: number) => (LEFT + scale(value)).toFixed(1),
    (value: number) => (TOP + SIZE - scale(value)).toFixed(1),
  ];
  const ticks = scale.ticks().filter((tick) => (high / low > 300 ? /^10*$/ : /^[125]0*$/).test(String(tick)));
  const line = (factor: number, style: string): string => {
    const [from, to] = [Math.max(low, low / factor), Math.min(high, high / factor)];
    return `<path d="M${x(from)} ${y(from * factor)}L${x(to)} ${y(to * factor)}" stroke="#666" ${style}/>`;
  };
  const middle = [LEFT + SIZE / 2, TOP + SIZE / 2];
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="380" height="378" font-family="sans-serif" font-size="12" text-anchor="middle">`,
    `<rect width="380" height="378" fill="#fff"/><rect x="${LEFT}" y="${TOP}" width="${SIZE}" height="${SIZE}" fill="none" stroke="#999"/>`,
    ...ticks.map(
      (tick) =>
        `<path d="M${x(tick)} ${TOP}v${SIZE}M${LEFT} ${y(tick)}h${SIZE}" stroke="#e4e4e4"/><text x="${x(tick)}" y="${TOP + SIZE + 16}">${format('~s')(tick)}</text><text x="${LEFT - 6}" y="${y(tick)}" dy="4" text-anchor="end">${format('~s')(tick)}</text>`,
    ),
    line(1, ''),
    ...[1 + percent / 100, 1 - percent / 100].map((factor) => line(factor, 'stroke-dasharray="3 3"')),
    ...pairs.map(
      ({ what, estimated, measured }) =>
        `<circle cx="${x(measured)}" cy="${y(estimated)}" r="3.5" fill="#0b62b0" fill-opacity=".7"><title>${what}: ${Math.round(estimated)} against ${Math.round(measured)}</title></circle>`,
    ),
    `<text x="${middle[0]}" y="19">${pairs.length} accelerators; dashes at ±${percent}%</text>`,
    `<text x="${middle[0]}" y="${TOP + SIZE + 37}">${across}</text><text transform="translate(16 ${middle[1]}) rotate(-90)">${up}</text>`,
    '</svg>\n',
  ];
  writeFileSync(new URL(`../docs/${name}.svg`, import.meta.url), svg.join('\n'));
}
