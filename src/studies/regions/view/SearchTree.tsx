import { stratify, tree } from 'd3';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { formatShort } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { useDerived } from '../../../ui/store/derived';
import { hoverProps } from '../../../ui/store/highlight';
import type { Catalogue } from '../region';
import { type Step, traceSearch } from '../search-trace';
import { cropped, selectionOf } from '../selection';
import type { Props } from './props';
import { clipped, partOf } from './shown-regions';

const MOST_STEPS = 300;
const PLAY_MS = 1400;
const NODE_HEIGHT = 29;
const LEVEL_HEIGHT = 41;
const LONGEST_NAME = 18;
/** A larger tree is not shrunk further; the view follows the search instead. */
const READABLE_SCALE = 0.8;

interface Layout {
  boxes: { x: number; y: number; width: number; height: number }[];
  width: number;
  height: number;
}

/** Cut in the middle, since names differ at their ends. */
function labelOf({ decision }: Step): string {
  if (!decision) return 'start';
  const { name, isTaken } = decision;
  const half = LONGEST_NAME / 2;
  return `${isTaken ? '+' : '−'} ${name.length > LONGEST_NAME ? clipped(name, half) + name.slice(-half) : name}`;
}

function layOut(steps: Step[]): Layout {
  const width = largest(steps, (step) => 20 + 6.4 * labelOf(step).length, 100);
  const root = stratify<Step>()
    .id((_, index) => String(index))
    .parentId(({ parent }) => parent?.toString())(steps);
  const nodes = tree<Step>()
    .nodeSize([width + 10, LEVEL_HEIGHT])
    .separation(() => 1)(root)
    .descendants();
  const left = largest(nodes, ({ x }) => -x);
  const boxes = nodes
    .sort((a, b) => Number(a.id) - Number(b.id))
    .map(({ x, y }) => ({ x: x + left, y, width, height: NODE_HEIGHT }));
  return {
    boxes,
    width: largest(boxes, ({ x }) => x + width),
    height: largest(boxes, ({ y, height }) => y + height),
  };
}

function Player({
  steps,
  isComplete,
  catalogue,
}: {
  steps: Step[];
  isComplete: boolean;
  catalogue: Catalogue;
}): ReactElement {
  const layout = useMemo(() => layOut(steps), [steps]);
  // A new search starts out shown whole.
  const [cursor, setCursor] = useState({ steps, at: steps.length - 1, isPlaying: false });
  const last = steps.length - 1;
  const { at, isPlaying } = cursor.steps === steps ? cursor : { at: last, isPlaying: false };
  const go = (to: number, plays = false): void =>
    setCursor({ steps, at: Math.max(0, Math.min(last, to)), isPlaying: plays && to < last });
  useEffect(() => {
    const timer = isPlaying ? setTimeout(() => go(at + 1, true), PLAY_MS) : undefined;
    return () => clearTimeout(timer);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `go` depends only on the steps
  }, [steps, at, isPlaying]);

  const { boxes, width, height } = layout;
  const { best, story } = steps[at];
  const shown = steps.slice(0, at + 1);
  const edges = (isTaken: boolean): string =>
    shown
      .map(({ parent, decision }, index) => {
        if (parent === null || decision?.isTaken !== isTaken) return '';
        const [from, to] = [boxes[parent], boxes[index]];
        const middle = (from.y + NODE_HEIGHT + to.y) / 2;
        return `M${from.x + from.width / 2} ${from.y + NODE_HEIGHT}V${middle}H${to.x + to.width / 2}V${to.y}`;
      })
      .join('');
  // The node in hand, with its parent and its neighbours as far as the drawing reaches.
  const reveal = useMemo(() => {
    const box = boxes[at];
    const [x, y] = [Math.max(0, box.x - box.width), Math.max(0, box.y - LEVEL_HEIGHT)];
    return { x, y, width: Math.min(width, box.x + 2 * box.width) - x, height: box.y + box.height + 2 - y };
  }, [boxes, at, width]);
  const figuresOf = (step: Step): string =>
    step.outcome === 'bound'
      ? `✕ ${formatShort(step.bound)} < ${formatShort(steps[step.best].merit)}`
      : `${formatShort(step.merit)} for ${formatShort(step.cost)}`;
  return (
    <>
      <ZoomPane
        label="Search tree"
        width={width}
        height={height}
        leastFitScale={READABLE_SCALE}
        resetOn={steps}
        reveal={reveal}
      >
        <path className="search-edges taken" d={edges(true)} />
        <path className="search-edges" d={edges(false)} />
        {shown.map((step, index) => {
          const { x, y, width: boxWidth } = boxes[index];
          return (
            <g
              key={index}
              className="search-node"
              data-outcome={step.outcome}
              data-best={index === best}
              data-current={index === at}
              transform={`translate(${x + boxWidth / 2} ${y})`}
              textAnchor="middle"
              onClick={() => go(index)}
              {...(step.decision && hoverProps(partOf(catalogue.regions[step.decision.region].identity)))}
            >
              <title>{step.story}</title>
              <rect x={-boxWidth / 2} width={boxWidth} height={NODE_HEIGHT} rx={5} />
              <text className="decision" y={12}>
                {labelOf(step) + (index === best ? ' ★' : '')}
              </text>
              <text className="search-figures" y={25}>
                {figuresOf(step)}
              </text>
            </g>
          );
        })}
      </ZoomPane>
      <p className="search-story" role="status" tabIndex={0}>
        {story}{' '}
        {at === last &&
          (isComplete
            ? 'The search ends.'
            : `The search goes on; only its first ${MOST_STEPS} steps are drawn.`)}
      </p>
      <div className="regions-bar">
        <button type="button" className="chip" onClick={() => go(at - 1)}>
          Back
        </button>
        <button type="button" className="chip" onClick={() => go(at === last ? 0 : at, !isPlaying)}>
          {isPlaying ? 'Pause' : 'Play'}
        </button>
        <button type="button" className="chip" onClick={() => go(at + 1)}>
          Forward
        </button>
        <input
          type="range"
          aria-label="Step of the search"
          min={1}
          max={steps.length}
          value={at + 1}
          onChange={({ target }) => go(target.valueAsNumber - 1)}
        />
        <span>
          {at + 1} of {steps.length}
        </span>
      </div>
    </>
  );
}

/** The published search at the budget as it stands now, which under `best` is newer than the solved knobs. */
export function SearchTree({ catalogue, choices, knobs }: Props & { catalogue: Catalogue }): ReactElement {
  const budget = useDerived().goal.bound ?? knobs.budget;
  const { baseline, method, crop } = knobs;
  const selection = useMemo(() => {
    const whole = selectionOf(catalogue, choices, baseline);
    return method === 'cropped' && baseline === 'none' ? cropped(whole, crop) : whole;
  }, [catalogue, choices, baseline, method, crop]);
  const trace = useMemo(
    () => traceSearch(catalogue, selection, budget, MOST_STEPS),
    [catalogue, selection, budget],
  );
  return trace.steps.length > 0 ? (
    <Player {...trace} catalogue={catalogue} />
  ) : (
    <p className="placeholder">The forced regions alone cost more than the budget.</p>
  );
}
