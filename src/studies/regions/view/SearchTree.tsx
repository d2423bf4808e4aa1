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
const LEVEL_HEIGHT = 38;
const CAPTION_HEIGHT = 14;
const LONGEST_NAME = 18;
/** A taller tree would be too small to read if it were all in view. */
const TALLEST_TO_FIT = 340;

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
  const width = largest(steps, (step) => 8 + 6.4 * labelOf(step).length, 70);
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
    .map(({ x, y }) => ({ x: x + left, y, width, height: NODE_HEIGHT + CAPTION_HEIGHT }));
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
  const [cursor, setCursor] = useState({ steps, at: steps.length - 1, isPlaying: false, hasMoved: false });
  const last = steps.length - 1;
  const { at, isPlaying, hasMoved } =
    cursor.steps === steps ? cursor : { at: last, isPlaying: false, hasMoved: false };
  const go = (to: number, plays = false): void =>
    setCursor({ steps, at: Math.max(0, Math.min(last, to)), isPlaying: plays && to < last, hasMoved: true });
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
  const fitsWhole = height <= TALLEST_TO_FIT;
  return (
    <>
      <ZoomPane
        label="Search tree"
        width={width}
        height={height}
        fit={fitsWhole ? 'all' : 'width'}
        resetOn={steps}
        reveal={hasMoved ? boxes[at] : null}
      >
        <path className="search-edges taken" d={edges(true)} />
        <path className="search-edges" d={edges(false)} />
        {shown.map((step, index) => {
          const { x, y, width: boxWidth } = boxes[index];
          const caption =
            step.outcome === 'bound'
              ? `✕ ${formatShort(step.bound)} < ${formatShort(steps[step.best].merit)}`
              : step.outcome === 'leaf' && (index === best ? '★ best' : 'none left');
          return (
            <g
              key={index}
              className={`search-node ${step.outcome}${index === best ? ' best' : ''}${index === at ? ' current' : ''}`}
              transform={`translate(${x + boxWidth / 2} ${y})`}
              textAnchor="middle"
              onClick={() => go(index)}
              {...(step.decision && hoverProps(partOf(catalogue.regions[step.decision.region].identity)))}
            >
              <title>{step.story}</title>
              <rect x={-boxWidth / 2} width={boxWidth} height={NODE_HEIGHT} rx={5} />
              <text className="decision" y={12}>
                {labelOf(step)}
              </text>
              <text y={25}>{`${formatShort(step.merit)} for ${formatShort(step.cost)}`}</text>
              {caption && (
                <text className="caption" y={NODE_HEIGHT + 12}>
                  {caption}
                </text>
              )}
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
