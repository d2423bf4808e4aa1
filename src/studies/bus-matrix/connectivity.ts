import { writeCsv } from '../../formats/csv-output';
import { sum } from '../../search/collections';
import { accessPointsOf, type Cluster, type Design } from './design';
import type { Platform } from './platform';

/** What one master sends to some slaves, all by name. */
function mbpsBetween({ names, slaves }: Platform, master: string, targets: readonly string[]): number {
  const flows = targets.flatMap((name) => slaves[names.indexOf(name)]?.flows ?? []);
  return sum(flows, (flow) => (names[flow.master] === master ? flow.mbps : 0));
}

/** C1, C2 … for clusters and L1, L2 … for local buses, in the order of `accessPointsOf`. */
export const busLabel = ({ clusters }: Design, index: number): string =>
  index < clusters.length ? `C${index + 1}` : `L${index - clusters.length + 1}`;

const memoryOf = ({ memories }: Cluster, slave: string): Cluster['memories'][number] | undefined =>
  memories.find(({ blocks }) => blocks.includes(slave));

/** A row for each master and slave that a bus joins, with 0 Mbps where it joins them to no purpose. */
export function connectivityAsCsv(platform: Platform, design: Design): string {
  const rows = accessPointsOf(design).flatMap((point, index) =>
    point.masters.flatMap((master) =>
      point.slaves.map((slave) => {
        const memory = memoryOf(point, slave);
        return [
          master,
          slave,
          mbpsBetween(platform, master, [slave]),
          busLabel(design, index),
          point.clockMhz,
          point.masters.length > 1 ? point.arbitration : '',
          memory && `${busLabel(design, index)}.${point.memories.indexOf(memory) + 1}`,
          memory?.module,
          (memory ?? point.buffers.find((buffer) => buffer.slave === slave))?.bufferDepth ?? 0,
        ];
      }),
    ),
  );
  return writeCsv(
    ['master', 'slave', 'mbps', 'bus', 'clockMhz', 'arbitration', 'memory', 'module', 'bufferDepth'],
    rows,
  );
}

/** Graphviz reads entities and backslash escapes inside a label. */
const quoted = (...lines: string[]): string =>
  `"${lines
    .map((line) =>
      line
        .replace(/["\\]/g, '\\$&')
        .replace(/&/g, '&amp;')
        .replace(/[\r\n]+/g, ' '),
    )
    .join('\\n')}"`;

export function connectivityAsDot(platform: Platform, design: Design): string {
  const points = accessPointsOf(design);
  const masters = [...new Set(points.flatMap((point) => point.masters))];
  const lines = masters.map((name, index) => `m${index} [shape=box, label=${quoted(name)}]`);
  points.forEach((point, index) => {
    const bus = busLabel(design, index);
    const scheme = point.masters.length > 1 ? point.arbitration : 'local';
    lines.push(`${bus} [shape=trapezium, label=${quoted(`${bus} ${scheme}`, `${point.clockMhz} MHz`)}]`);
    for (const master of point.masters) {
      const mbps = Number(mbpsBetween(platform, master, point.slaves).toPrecision(6));
      lines.push(`m${masters.indexOf(master)} -> ${bus} [label=${quoted(`${mbps} Mbps`)}]`);
    }
    const devices = [
      ...point.memories.map(
        ({ blocks, module }) => `shape=cylinder, label=${quoted(blocks.join(', '), module)}`,
      ),
      ...point.slaves.filter((slave) => !memoryOf(point, slave)).map((slave) => `label=${quoted(slave)}`),
    ];
    devices.forEach((device, at) => lines.push(`${bus}_${at + 1} [${device}]`, `${bus} -> ${bus}_${at + 1}`));
  });
  return `digraph matrix {\n${['rankdir=LR', ...lines].map((line) => `  ${line};\n`).join('')}}\n`;
}
