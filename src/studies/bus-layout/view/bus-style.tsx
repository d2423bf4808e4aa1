import type { CSSProperties, ReactElement } from 'react';
import { useHighlight } from '../../../ui/store/highlight';
import { corePart, linkPart } from '../../core-graph-input';
import { busName, type Design } from '../design';

type DesignBus = Design['buses'][number];

const COLOURS = 6;
/** Five patterns against six colours: thirty buses pass before a pair comes round again. */
const DASHES = ['none', '9 3', '2.5 2.5', '10 3 2.5 3', '5 4'];

export const busColour = (index: number): string => `var(--series-${(index % COLOURS) + 1})`;

export const busStroke = (index: number): CSSProperties => ({
  stroke: busColour(index),
  strokeDasharray: DASHES[index % DASHES.length],
});

export function BusLabel({ index }: { index: number }): ReactElement {
  return (
    <span className="bus-label">
      <svg viewBox="0 0 22 4" aria-hidden="true">
        <path d="M0 2H22" style={busStroke(index)} />
      </svg>
      {busName(index)}
    </span>
  );
}

const busPart = (index: number): string => `bus:${index}`;

export const linkParts = ([a, b]: readonly [string, string]): string[] => [linkPart(a, b), linkPart(b, a)];

export const busParts = ({ cores, links }: DesignBus, index: number): string[] => [
  busPart(index),
  ...links.flatMap(linkParts),
  ...cores.map(corePart),
];

/** Which buses the pointer is on: one of them, else those of a link, else those of a core. Null if none. */
export function useLitBuses(buses: readonly DesignBus[]): boolean[] | null {
  const hovered = new Set(useHighlight((state) => state.hovered));
  const tests: ((bus: DesignBus, index: number) => string[])[] = [
    (_, index) => [busPart(index)],
    ({ links }) => links.flatMap(linkParts),
    ({ cores }) => cores.map(corePart),
  ];
  for (const partsOf of hovered.size > 0 ? tests : []) {
    const lit = buses.map((bus, index) => partsOf(bus, index).some((part) => hovered.has(part)));
    if (lit.includes(true)) return lit;
  }
  return null;
}

export function emphasisOf(lit: boolean[] | null, index: number): 'lit' | 'dim' | undefined {
  return lit ? (lit[index] ? 'lit' : 'dim') : undefined;
}
