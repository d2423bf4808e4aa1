import { type ReactElement, useMemo } from 'react';
import type { Box, Schematic } from '../../hardware/merging/schematic';
import { sum } from '../../search/collections';
import { hoverProps, useHighlight } from '../store/highlight';
import { type LayeredGraph, useLayeredLayout } from './use-layered-layout';
import { ZoomPane } from './ZoomPane';
import { clipped } from './clipped';
import './datapath.css';

interface DatapathPictureProps {
  label: string;
  schematic: Schematic;
  /** Its boxes stand for many units, so a multiplexer has one input for all its feeds. */
  isSummary: boolean;
  /** The routes to light. With none, all are drawn alike. */
  lit: readonly number[];
  /** It takes all of its pane, and not just the room that a card can spare. */
  fills?: boolean;
}

const BODY_HEIGHT = 20;
const MULTIPLEXER_HEIGHT = 11;
const STEM = 4;
const TIGHT_LAYER_GAP = 8;
const FEED_WIDTH = 8;
const PORT_GAP = 12;
const CHARACTER_WIDTH = 6.4;
const MOST_CHARACTERS = 20;

interface Shape {
  text: string;
  width: number;
  height: number;
  /** The height above the body, which multiplexers take. */
  top: number;
  ports: { centre: number; width: number }[];
}

function shapeOf({ label, count, ports }: Box, isSummary: boolean): Shape {
  const name = clipped(label, MOST_CHARACTERS);
  const text = count > 1 ? `${name} ×${count}` : name;
  const widths = ports.map((feeds) => (feeds > 1 ? FEED_WIDTH * (1 + (isSummary ? 2 : feeds)) : 0));
  const needed = sum(widths, Number) + PORT_GAP * ports.length;
  const width = Math.ceil(Math.max(needed, CHARACTER_WIDTH * text.length + 12));
  const gap = (width - sum(widths, Number)) / ports.length;
  const top = widths.some(Boolean) ? MULTIPLEXER_HEIGHT + STEM : 0;
  const placed = widths.map((own, port) => ({
    centre: sum(widths.slice(0, port), Number) + gap * (port + 0.5) + own / 2,
    width: own,
  }));
  return { text, width, height: top + BODY_HEIGHT, top, ports: placed };
}

function graphOf({ boxes, wires }: Schematic, shapes: Shape[], isSummary: boolean): LayeredGraph {
  return {
    nodes: shapes.map(({ width, height }) => ({ width, height })),
    edges: wires.map(({ from, to, port, feed }) => {
      const offset = isSummary ? 0 : FEED_WIDTH * (feed - (boxes[to].ports[port] - 1) / 2);
      return { from, to, entersAt: shapes[to].ports[port].centre + offset };
    }),
  };
}

function UnitShape({ box, shape }: { box: Box; shape: Shape }): ReactElement {
  const { text, width, top, ports } = shape;
  return (
    <>
      <title>{box.count > 1 ? `${box.label} ×${box.count}` : box.label}</title>
      {top > 0 && <path className="stems" d={ports.map(({ centre }) => `M${centre} 0V${top}`).join('')} />}
      {ports.map(
        ({ centre, width: across }, port) =>
          across > 0 && (
            <g key={port} className="multiplexer" transform={`translate(${centre} 0)`}>
              <path d={`M${-across / 2} 0h${across}l-5 ${MULTIPLEXER_HEIGHT}h${10 - across}z`} />
              <text y={MULTIPLEXER_HEIGHT - 2.5}>{box.ports[port]}</text>
            </g>
          ),
      )}
      <rect y={top} width={width} height={BODY_HEIGHT} rx={box.role === 'operator' ? 2 : BODY_HEIGHT / 2} />
      <text x={width / 2} y={top + 14}>
        {text}
      </text>
    </>
  );
}

/** A reconfigurable datapath, with data flowing downwards. A lit route is thick and solid, and the rest dashed. */
export function DatapathPicture({
  label,
  schematic,
  isSummary,
  lit,
  fills,
}: DatapathPictureProps): ReactElement {
  const { boxes, wires } = schematic;
  const shapes = useMemo(() => boxes.map((box) => shapeOf(box, isSummary)), [boxes, isSummary]);
  const graph = useMemo(() => graphOf(schematic, shapes, isSummary), [schematic, shapes, isSummary]);
  const layout = useLayeredLayout(graph, fills ? TIGHT_LAYER_GAP : undefined);
  const hovered = useHighlight((state) => state.hovered);
  const frame = fills ? 'datapath-fill' : 'datapath-frame';
  if (!layout) return <p className={`${frame} placeholder`}>Laying out the datapath…</p>;

  const stateOf = ({ routes }: { routes: number[] }): string =>
    lit.length === 0 ? 'plain' : routes.some((route) => lit.includes(route)) ? 'lit' : 'idle';
  return (
    <div className={frame} style={fills ? undefined : { aspectRatio: layout.width / layout.height }}>
      <ZoomPane label={label} width={layout.width} height={layout.height} resetOn={layout}>
        <g className="datapath">
          {['plain', 'idle', 'lit'].map((state) => {
            const paths = layout.edges.filter((_, wire) => stateOf(wires[wire]) === state);
            return paths.length > 0 && <path key={state} className={`wires ${state}`} d={paths.join('')} />;
          })}
          {boxes.map((box, index) => (
            <g
              key={index}
              className={`unit ${stateOf(box)}${box.isShared ? ' shared' : ''}${box.parts?.some((part) => hovered.includes(part)) ? ' hovered' : ''}`}
              {...(box.parts?.length ? hoverProps(...box.parts) : {})}
              transform={`translate(${layout.nodes[index].x} ${layout.nodes[index].y})`}
            >
              <UnitShape box={box} shape={shapes[index]} />
            </g>
          ))}
        </g>
      </ZoomPane>
    </div>
  );
}
