import type { ReactElement } from 'react';
import { formatQuantity } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { regionPart } from '../../../ui/inputs/program/regions';
import { seriesColour } from '../../../ui/plot/Series';
import { focusPart, hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { Macro } from '../explain';
import { busPart, isLit, partsOfMacro, type Props } from './props';
import { clipped } from '../../../ui/diagram/clipped';

const [WIDTH, HEIGHT] = [380, 250];
const CHARACTER_PX = 5.8;
const LINE_PX = 12;
/** A die with no system shows the CPU alone, and the accelerators as one square. */
const GAP = 0.06;

const lettersAcross = (width: number): number => Math.floor((width - 2) / CHARACTER_PX);

function Caption({
  lines,
  x,
  y,
  width,
  height,
}: {
  lines: string[];
  x: number;
  y: number;
  width: number;
  height: number;
}): ReactElement {
  const room = Math.max(2, lettersAcross(width));
  const wrapped = lines.flatMap(
    (line) => line.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g')) ?? [],
  );
  const shown = wrapped.slice(0, Math.max(1, Math.floor(height / LINE_PX)));
  return (
    <>
      {shown.map((line, at) => (
        <text
          key={at}
          className={at === 0 ? 'name' : undefined}
          x={x + width / 2}
          y={y + height / 2 + (at - shown.length / 2) * LINE_PX + 9}
          textAnchor="middle"
        >
          {clipped(line, room)}
        </text>
      ))}
    </>
  );
}

function looseMacros(cpuUm2: number, acceleratorsUm2: number, regions: number[]): Macro[] {
  const [cpu, side] = [Math.sqrt(cpuUm2), Math.sqrt(acceleratorsUm2)];
  const all: Macro[] = [
    {
      name: 'CPU',
      kind: 'cpu',
      caption: 'with its caches; not counted',
      regions: [],
      x: 0,
      y: 0,
      width: cpu,
      height: cpu,
    },
    {
      name: 'Accelerators',
      kind: 'accelerator',
      caption: '',
      regions,
      x: (1 + GAP) * cpu,
      y: 0,
      width: side,
      height: side,
    },
  ];
  return all.filter(({ width }) => width > 0);
}

export function Die({ explained, input }: Props): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  if (!explained) return <p className="placeholder">No chip is selected.</p>;
  const { buses, channelUm, area, accelerators } = explained.detail;
  const macros =
    buses.length > 0
      ? explained.detail.macros
      : looseMacros(
          input.technology.cpu.areaUm2,
          area.accelerators,
          accelerators.map(({ region }) => region),
        );
  const margin = channelUm / 2;
  const [left, bottom] = [
    Math.min(...macros.map(({ x }) => x)) - margin,
    Math.min(...macros.map(({ y }) => y)) - margin,
  ];
  const [across, up] = [
    largest(macros, ({ x, width }) => x + width) + margin - left,
    largest(macros, ({ y, height }) => y + height) + margin - bottom,
  ];
  // The pane is wider than it is high, so a tall die lies on its side.
  const isTurned = up > across;
  const [long, short] = isTurned ? [up, across] : [across, up];
  const scale = Math.min(WIDTH / long, HEIGHT / short);
  const pointAt = (x: number, y: number): number[] =>
    (isTurned ? [y - bottom, x - left] : [x - left, y - bottom]).map((um) => um * scale);
  const boxOf = (
    { x, y, width, height }: Macro,
    grown = 0,
  ): { x: number; y: number; width: number; height: number } => {
    const [[x0, y0], [x1, y1]] = [
      pointAt(x - grown, y - grown),
      pointAt(x + width + grown, y + height + grown),
    ];
    return { x: x0, y: y0, width: x1 - x0, height: y1 - y0 };
  };
  const numbered = macros.filter((macro) => lettersAcross(boxOf(macro).width) < 3);
  const linesOf = (macro: Macro): string[] =>
    numbered.includes(macro)
      ? [String(numbered.indexOf(macro) + 1)]
      : [macro.name.replace('Memory ', 'M').replace(/^(loop|call to) /, ''), macro.caption];
  return (
    <>
      <ZoomPane label="Die" width={long * scale} height={short * scale} resetOn={input}>
        <g className="chip-die">
          <rect className="substrate" width={long * scale} height={short * scale} />
          {buses.map(({ masters, memories, wires, lengthMm }, index) => (
            <g
              key={index}
              className={`chip-bus${hovered.includes(busPart(index)) ? ' hovered' : ''}`}
              style={{ color: seriesColour(index + 1) }}
              {...hoverProps(busPart(index))}
            >
              <title>{`B${index + 1}, ${formatQuantity(lengthMm, 'mm')}: ${[...masters, ...memories].join(', ')}`}</title>
              {macros
                .filter(({ name }) => masters.includes(name) || memories.includes(name))
                .map((macro) => (
                  <rect
                    key={macro.name}
                    {...boxOf(macro, (margin * (buses.length - index)) / buses.length)}
                  />
                ))}
              <path
                d={wires
                  .map((wire) => `M${wire.map(({ x, y }) => pointAt(x, y).join(' ')).join('L')}`)
                  .join('')}
              />
            </g>
          ))}
          {macros.map((macro) => (
            <g
              key={macro.name}
              className={`macro ${macro.kind}${isLit(macro, hovered) ? ' hovered' : ''}`}
              onClick={() => macro.kind === 'accelerator' && focusPart(regionPart(macro.regions[0]))}
              {...hoverProps(...partsOfMacro(macro))}
            >
              <title>{`${macro.name}\n${macro.caption}`}</title>
              <rect {...boxOf(macro)} />
              <Caption lines={linesOf(macro)} {...boxOf(macro)} />
            </g>
          ))}
        </g>
      </ZoomPane>
      <p className="picture-key">
        {formatQuantity(long / 1000)} × {formatQuantity(short / 1000, 'mm')}.{' '}
        {buses.length > 0 && 'Each ring is a bus, and M a memory. '}
        {numbered.map(({ name }, at) => `${at + 1} is ${name}. `)}
      </p>
    </>
  );
}
