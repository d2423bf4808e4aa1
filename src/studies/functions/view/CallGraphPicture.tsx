import { type ReactElement, useMemo, useState } from 'react';
import { softwareTimeOf } from '../../../hardware/software-time';
import { formatCount, formatPercent } from '../../../model/quantity';
import { useLayeredLayout } from '../../../ui/diagram/use-layered-layout';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { regionPart, regionsAmong } from '../../../ui/inputs/program/regions';
import { focusPart, hoverProps, useHighlight } from '../../../ui/store/highlight';
import { callGraphOf, NODE_HEIGHT, shortName } from './call-graph';
import type { Props } from './props';

const FIRST_FUNCTIONS = 30;

const STATE_TEXT = {
  chosen: 'in hardware',
  included: 'inside an accelerator',
  forbidden: 'must stay in software',
  plain: 'in software',
};
const STATE_MARKS = { chosen: '✓ ', included: '↳ ', forbidden: '⊘ ', plain: '' };

export function CallGraphPicture({ input, knobs, design }: Props): ReactElement {
  const { program, technology } = input;
  const time = softwareTimeOf(program, technology, knobs.top);
  const [most, setMost] = useState(FIRST_FUNCTIONS);
  const [showsAll, setShowsAll] = useState(false);
  const { functions, shape, hidden } = useMemo(() => callGraphOf(time, most), [time, most]);
  const layout = useLayeredLayout(shape);
  const hovered = regionsAmong(
    program,
    useHighlight((state) => state.hovered),
  ).map((region) => program.functions[program.regions[region].function].region);
  const chosen = functions.filter(({ region }) => design?.functions.some((each) => each.region === region));
  const included = new Set(chosen.flatMap(({ includes }) => includes));

  const conflicts = functions
    .flatMap(({ includes, forbidden }, from) => (forbidden ? [] : includes.map((to) => ({ from, to }))))
    .filter(
      ({ from, to }) =>
        showsAll || (hovered.length === 1 && [from, to].some((end) => functions[end].region === hovered[0])),
    );
  const centre = (node: number): [number, number] => [
    (layout?.nodes[node].x ?? 0) + shape.nodes[node].width / 2,
    (layout?.nodes[node].y ?? 0) + NODE_HEIGHT / 2,
  ];
  const arc = ({ from, to }: { from: number; to: number }): string => {
    const [[x1, y1], [x2, y2]] = [centre(from), centre(to)];
    return `M${x1} ${y1}Q${(x1 + x2) / 2 + 0.3 * (y2 - y1)} ${(y1 + y2) / 2} ${x2} ${y2}`;
  };

  return (
    <>
      <div className="picture-key">
        <span>✓ accelerator</span>
        <span>↳ inside one</span>
        <span>⊘ software only</span>
        <label title="Two candidates conflict if one calls the other. Hover a function to see its own.">
          <input type="checkbox" checked={showsAll} onChange={({ target }) => setShowsAll(target.checked)} />{' '}
          all conflicts
        </label>
        {hidden > 0 && (
          <button type="button" className="link" onClick={() => setMost(2 * most)}>
            {formatCount(hidden, 'colder function')}
          </button>
        )}
      </div>
      {!layout && <p className="placeholder">Laying out the call graph…</p>}
      {layout && (
        <ZoomPane label="Call graph" width={layout.width} height={layout.height} resetOn={layout}>
          <path className="calls" d={layout.edges.join('')} />
          <path className="conflicts" d={conflicts.map(arc).join('')} />
          {functions.map((node, index) => {
            const { region, name, share, forbidden } = node;
            const state = chosen.includes(node)
              ? 'chosen'
              : included.has(index)
                ? 'included'
                : forbidden
                  ? 'forbidden'
                  : 'plain';
            const label = `${name}, ${formatPercent(share)} of the time, ${STATE_TEXT[state]}${forbidden ? `: it ${forbidden}` : ''}`;
            const { width } = shape.nodes[index];
            return (
              <g
                key={region}
                className={`function-node ${state}${hovered.includes(region) ? ' hovered' : ''}`}
                transform={`translate(${layout.nodes[index].x} ${layout.nodes[index].y})`}
                role="button"
                tabIndex={0}
                aria-label={label}
                onClick={() => focusPart(regionPart(region))}
                onKeyDown={({ key }) => key === 'Enter' && focusPart(regionPart(region))}
                {...hoverProps(regionPart(region))}
              >
                <title>{label}</title>
                <rect width={width} height={NODE_HEIGHT} rx={5} />
                <text className="function-name" x={width / 2} y={14} textAnchor="middle">
                  {shortName(name)}
                </text>
                <text x={width / 2} y={28} textAnchor="middle">
                  {STATE_MARKS[state] + (share < 0.001 ? '<0.1%' : formatPercent(Number(share.toFixed(3))))}
                </text>
              </g>
            );
          })}
        </ZoomPane>
      )}
    </>
  );
}
