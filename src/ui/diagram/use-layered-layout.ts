import type { ELK, ElkNode } from 'elkjs/lib/elk-api';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import { useEffect, useState } from 'react';
import { cached } from '../../search/collections';
import { notifyError } from '../store/notices';

export interface LayeredGraph {
  nodes: { width: number; height: number }[];
  edges: { from: number; to: number }[];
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
  'elk.layered.spacing.nodeNodeBetweenLayers': '20',
  'elk.layered.considerModelOrder.strategy': 'NODES_AND_EDGES',
};

let engine: Promise<ELK> | undefined;
const layouts = new Map<string, Promise<LayeredLayout>>();

async function layOut({ nodes, edges }: LayeredGraph): Promise<LayeredLayout> {
  engine ??= import('elkjs/lib/elk-api').then(
    ({ default: Elk }) => new Elk({ workerFactory: () => new Worker(workerUrl) }),
  );
  const root: ElkNode = {
    id: 'root',
    layoutOptions: OPTIONS,
    children: nodes.map((size, index) => ({ id: `n${index}`, ...size })),
    edges: edges.map(({ from, to }, index) => ({
      id: `e${index}`,
      sources: [`n${from}`],
      targets: [`n${to}`],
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
export function useLayeredLayout(graph: LayeredGraph): LayeredLayout | null {
  const key = JSON.stringify(graph);
  const [known, setKnown] = useState<{ key: string; layout: LayeredLayout } | null>(null);
  useEffect(() => {
    let isWanted = true;
    cached(layouts, key, () => layOut(JSON.parse(key) as LayeredGraph)).then(
      (layout) => isWanted && setKnown({ key, layout }),
      notifyError,
    );
    return () => void (isWanted = false);
  }, [key]);
  return known?.key === key ? known.layout : null;
}
