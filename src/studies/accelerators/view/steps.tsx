import { type ReactElement, useEffect, useRef } from 'react';
import { largest } from '../../../search/collections';
import { regionPart } from '../../../ui/inputs/program/regions';
import { StepChart } from '../../../ui/stepper/StepChart';
import { hoverProps } from '../../../ui/store/highlight';
import type { StepProps } from '../../../ui/view-contract';
import type { TreeTrace } from '../trace';
import './steps.css';

const INDENT = 8;
const MARGIN = 1.06;

function Outline({ trace: { scene, steps }, at, go }: StepProps<TreeTrace>): ReactElement {
  const list = useRef<HTMLOListElement>(null);
  const sizes = new Map(steps.slice(0, at + 1).map(({ region, size }) => [region, size]));
  useEffect(() => {
    // Only the list scrolls; scrolling into view would move a phone's whole page.
    const row = list.current?.querySelector<HTMLElement>('[aria-current=true]');
    if (row) list.current?.scrollTo({ top: row.offsetTop - list.current.clientHeight / 2 });
  }, [at, steps]);
  return (
    <ol className="tree-steps" ref={list} aria-label="Regions, with the size of each front">
      {scene.rows.map(({ region, name, depth }) => {
        const last = steps.findLastIndex((step) => step.region === region);
        return (
          <li key={region}>
            <button
              type="button"
              aria-current={region === steps[at].region}
              data-done={sizes.has(region)}
              title={name}
              style={{ paddingLeft: INDENT * (depth + 1) }}
              onClick={() => last >= 0 && go(last)}
              {...hoverProps(regionPart(region))}
            >
              <span>{name}</span>
              {sizes.has(region) && <span className="tag">{sizes.get(region)}</span>}
            </button>
          </li>
        );
      })}
    </ol>
  );
}

/** The region tree, and the front at the region in hand. */
export function StepPicture(props: StepProps<TreeTrace>): ReactElement {
  const { front, others } = props.trace.steps[props.at];
  const reach = (key: 'cost' | 'merit'): [number, number] => [
    0,
    MARGIN * largest([...front, ...others], (point) => point[key], 10),
  ];
  return (
    <>
      <Outline {...props} />
      <StepChart
        x={{ label: 'Area', unit: 'µm²', domain: reach('cost') }}
        y={{ label: 'Cycles saved', unit: '', domain: reach('merit') }}
        legend={`● front${others.length > 0 ? ` ○ ${props.trace.scene.others}` : ''}`}
      >
        {(x, y) => (
          <>
            <path
              className="step-line"
              d={front
                .map(({ cost, merit }, at) =>
                  at > 0 ? `H${x(cost)}V${y(merit)}` : `M${x(cost)} ${y(merit)}`,
                )
                .join('')}
            />
            {others.map(({ cost, merit }, at) => (
              <circle key={at} className="step-dot hollow" cx={x(cost)} cy={y(merit)} r={3.5} />
            ))}
            {front.map(({ cost, merit }, at) => (
              <circle key={at} className="step-dot" cx={x(cost)} cy={y(merit)} r={2.5} />
            ))}
          </>
        )}
      </StepChart>
    </>
  );
}
