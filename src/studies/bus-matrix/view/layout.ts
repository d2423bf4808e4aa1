import { formatQuantity } from '../../../model/quantity';
import { largest, sum } from '../../../search/collections';
import { clipped } from '../../../ui/diagram/clipped';
import { busLabel } from '../connectivity';
import { accessPointsOf, type Cluster, type Design, listNames } from '../design';
import type { Platform } from '../platform';

export interface Chip {
  slaves: string[];
  row: number;
  isMemory: boolean;
  label: string;
  /** Set smaller, after the label. */
  note: string;
  description: string;
  x: number;
  y: number;
  width: number;
}

export interface Wire {
  master: string;
  links: number[];
  mbps: number;
  load: number;
  x: number;
  y: number;
}

export interface Row {
  point: Cluster;
  label: string;
  load: number;
  top: number;
  height: number;
  wires: Wire[];
  /** The height of each line of chips, and where it ends. */
  lines: { y: number; end: number }[];
}

export interface Layout {
  masters: { name: string; x: number; end: number }[];
  /** With many masters, their names stand upright. */
  isNarrow: boolean;
  columnWidth: number;
  headHeight: number;
  arbiterX: number;
  rows: Row[];
  chips: Chip[];
  width: number;
  bottom: number;
}

export const CHIP_HEIGHT = 17;
export const ARBITER_WIDTH = 10;
export const DECODER_HEIGHT = 8;
const LINE_HEIGHT = 20;
const TITLE_HEIGHT = 13;
const WIRE_PITCH = 5;
const LEAST_WIDTH = 392;
const LEAST_CHIP_ROOM = 250;
const MOST_WIDE_COLUMNS = 5;

/** A guess that errs wide, so that layout needs no DOM. */
const textWidth = (text: string, size: number): number =>
  size *
  sum(text, (letter) =>
    /[MWmw@%]|[^ -ſ]/.test(letter)
      ? 0.92
      : /[A-Z+]/.test(letter)
        ? 0.69
        : /[ iljtfrI.]/.test(letter)
          ? 0.36
          : 0.62,
  );

function chipsOf({ library }: Platform, point: Cluster): Omit<Chip, 'row' | 'x' | 'y' | 'width'>[] {
  const buffer = (depth: number): string => (depth > 0 ? `, out-of-order buffer of ${depth}` : '');
  const stored = new Set(point.memories.flatMap(({ blocks }) => blocks));
  const memories = point.memories.map(({ blocks, module: name, bufferDepth }) => {
    const {
      type = '',
      kilobytes = 0,
      ports = 1,
      areaMm2 = 0,
    } = library.find((module) => module.name === name) ?? {};
    const size = kilobytes >= 1024 ? `${Number((kilobytes / 1024).toFixed(1))}M` : `${kilobytes}k`;
    return {
      slaves: blocks,
      isMemory: true,
      label: clipped(blocks.join('+'), 26),
      note: `${type.toUpperCase()} ${size}${ports > 1 ? ` ${ports}P` : ''}`,
      description: `${listNames(blocks)} in ${name}, ${formatQuantity(areaMm2, 'mm²')}${buffer(bufferDepth)}`,
    };
  });
  const others = point.slaves
    .filter((slave) => !stored.has(slave))
    .map((slave) => ({
      slaves: [slave],
      isMemory: false,
      label: clipped(slave, 20),
      note: '',
      description: slave + buffer(point.buffers.find((other) => other.slave === slave)?.bufferDepth ?? 0),
    }));
  return [...memories, ...others];
}

/** Masters are columns and access points are rows, so each bus is one turn from a column into a row. */
export function layOut(platform: Platform, design: Design): Layout {
  const names = platform.masters.map((core) => platform.names[core]);
  const longest = largest(names, (name) => textWidth(clipped(name, 12), 10));
  const isNarrow = names.length > MOST_WIDE_COLUMNS || names.length * longest > 170;
  const columnWidth = isNarrow ? 14 : Math.max(26, longest + 6);
  const headHeight = (isNarrow ? longest + 8 : CHIP_HEIGHT) + DECODER_HEIGHT + 2;
  const masters = names.map((name, column) => ({ name, x: (column + 0.5) * columnWidth, end: headHeight }));
  const arbiterX = names.length * columnWidth + 4;
  const left = arbiterX + ARBITER_WIDTH + 12;
  const width = Math.max(LEAST_WIDTH, left + LEAST_CHIP_ROOM);
  const cores = new Map(platform.names.map((name, core) => [name, core]));
  const chips: Chip[] = [];
  let top = headHeight + 3;

  const rows = accessPointsOf(design).map((point, row): Row => {
    const lines = [{ y: top + TITLE_HEIGHT + LINE_HEIGHT / 2, end: left - 5 }];
    for (const chip of chipsOf(platform, point)) {
      const chipWidth = 9 + textWidth(chip.label, 10) + (chip.note ? 3 + textWidth(chip.note, 8.5) : 0);
      let line = lines[lines.length - 1];
      if (line.end > left && line.end + 5 + chipWidth > width)
        lines.push((line = { y: line.y + LINE_HEIGHT, end: left - 5 }));
      chips.push({ ...chip, row, x: line.end + 5, y: line.y - CHIP_HEIGHT / 2, width: chipWidth });
      line.end += 5 + chipWidth;
    }
    const capacity = platform.widthBits * point.clockMhz;
    const flows = point.slaves.flatMap((name) => platform.slaves[cores.get(name) ?? -1]?.flows ?? []);
    const columns = masters.filter(({ name }) => point.masters.includes(name));
    const firstY = Math.max(top + 6, lines[0].y - (WIRE_PITCH * (columns.length - 1)) / 2);
    // The nearest column takes the top wire, so that a row's own wires need not cross.
    const wires = columns.reverse().map((column, index): Wire => {
      const own = flows.filter(({ master }) => platform.names[master] === column.name);
      const mbps = sum(own, (flow) => flow.mbps);
      column.end = firstY + index * WIRE_PITCH;
      return {
        master: column.name,
        links: own.map(({ link }) => link),
        mbps,
        load: mbps / capacity,
        x: column.x,
        y: column.end,
      };
    });
    const height = Math.max(
      TITLE_HEIGHT + lines.length * LINE_HEIGHT + 2,
      firstY - top + wires.length * WIRE_PITCH + 3,
    );
    top += height;
    return {
      point,
      label: busLabel(design, row),
      load: sum(wires, ({ load }) => load),
      top: top - height,
      height,
      wires,
      lines,
    };
  });
  // In an order that no move changes, so that a moved chip keeps the focus.
  chips.sort((a, b) => (cores.get(a.slaves[0]) ?? 0) - (cores.get(b.slaves[0]) ?? 0));
  return { masters, isNarrow, columnWidth, headHeight, arbiterX, rows, chips, width, bottom: top };
}
