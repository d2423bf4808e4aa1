import type { ELK, ElkNode, ElkPort } from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { useEffect, useState } from 'react';
import { cached } from '../../search/collections';
import { notifyError } from '../store/notices';

export interface LayeredGraph {
  nodes: { width: number; height: number }[];
  /** With `entersAt`, an edge runs from the middle of one node's bottom to that far along the other's top. */
  edges: { from: number; to: number; entersAt?: number }[];
}

export interface LayeredLayout {
  width: number;
  height: number;
  /** Top-left corners. */
  nodes: { x: number; y: number }[];
  /** SVG paths. */
  edges: string[];
}

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.spacing.nodeNode': '10',
  'elk.layered.considerModelOrder.strategy': 'NODES_AND_EDGES',
};

let engine: Promise<ELK> | undefined;
const layouts = new Map<string, Promise<LayeredLayout>>();

function fixedPorts({ nodes, edges }: LayeredGraph, node: number): Partial<ElkNode> {
  const fixed = edges.filter(({ entersAt }) => entersAt !== undefined);
  if (!fixed.some(({ from, to }) => from === node || to === node)) return {};
  const port = (id: string, x: number | undefined, y: number): ElkPort => ({
    id,
    x,
    y,
    width: 0,
    height: 0,
    layoutOptions: { 'elk.port.side': y === 0 ? 'NORTH' : 'SOUTH' },
  });
  const entries = new Set(fixed.filter(({ to }) => to === node).map(({ entersAt }) => entersAt));
  return {
    layoutOptions: { 'elk.portConstraints': 'FIXED_POS' },
    ports: [
      port(`n${node} out`, nodes[node].width / 2, nodes[node].height),
      ...[...entries].map((x) => port(`n${node} ${x}`, x, 0)),
    ],
  };
}

async function layOut(graph: LayeredGraph, layerGap: number): Promise<LayeredLayout> {
  const { nodes, edges } = graph;
  engine ??= import('elkjs/lib/elk-api').then(
    ({ default: Elk }) => new Elk({ workerFactory: () => new Worker(workerUrl) }),
  );
  const root: ElkNode = {
    id: 'root',
    layoutOptions: {
      ...OPTIONS,
      'elk.layered.spacing.nodeNodeBetweenLayers': String(layerGap),
      'elk.layered.spacing.edgeNodeBetweenLayers': String(Math.min(10, layerGap / 2)),
      'elk.layered.spacing.edgeEdgeBetweenLayers': String(Math.min(10, layerGap / 2)),
    },
    children: nodes.map((size, index) => ({ id: `n${index}`, ...size, ...fixedPorts(graph, index) })),
    edges: edges.map(({ from, to, entersAt }, index) => ({
      id: `e${index}`,
      sources: [entersAt === undefined ? `n${from}` : `n${from} out`],
      targets: [entersAt === undefined ? `n${to}` : `n${to} ${entersAt}`],
    })),
  };
  const { width = 0, height = 0, children = [], edges: routed = [] } = await (await engine).layout(root);
  const paths = routed.map(({ sections = [] }) =>
    sections
      .map(
        ({ startPoint, bendPoints = [], endPoint }) =>
          `M${[startPoint, ...bendPoints, endPoint].map(({ x, y }) => `${x} ${y}`).join('L')}`,
      )
      .join(''),
  );
  return { width, height, nodes: children.map(({ x = 0, y = 0 }) => ({ x, y })), edges: paths };
}

/** Lays a directed graph out from top to bottom, in a worker. Equal graphs share one layout; null until it is there. */
export function useLayeredLayout(graph: LayeredGraph, layerGap = 20): LayeredLayout | null {
  const key = JSON.stringify([graph, layerGap]);
  const [known, setKnown] = useState<{ key: string; layout: LayeredLayout } | null>(null);
  useEffect(() => {
    let isWanted = true;
    cached(layouts, key, () => layOut(...(JSON.parse(key) as [LayeredGraph, number]))).then(
      (layout) => isWanted && setKnown({ key, layout }),
      notifyError,
    );
    return () => void (isWanted = false);
  }, [key]);
  return known?.key === key ? known.layout : null;
}
