import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { range } from '../../../search/collections';
import { RouteChooser } from '../../../ui/diagram/RouteChooser';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { useHighlight } from '../../../ui/store/highlight';
import { nodePart } from '../../dataflow-input';
import { UNITS } from '../design';
import { type Props, useChosenBlock, useShownBlock } from './shown-block';
import { rowOf, unitsOf } from './units';

const FILE_WIDTH = 62;
const ROOMY = { pitch: 52, unitWidth: 44, unitHeight: 34 };
/** Many units stand on end, so that their names stay legible. */
const NARROW = { pitch: 24, unitWidth: 20, unitHeight: 46 };
const MOST_ROOMY_UNITS = 7;
const TOP = 18;

/** The register file at the left, source buses above the units and destination buses below. */
export function BusPicture({ explained, knobs }: Props): ReactElement {
  const block = useShownBlock(explained?.detail.blocks);
  const hovered = useHighlight((state) => state.hovered);
  if (!explained || !block) return <p className="placeholder">No datapath is selected.</p>;
  const { design, detail } = explained;
  const units = unitsOf(design);
  const isNarrow = units.length > MOST_ROOMY_UNITS;
  const { pitch, unitWidth, unitHeight } = isNarrow ? NARROW : ROOMY;
  const gap = Math.max(3, Math.min(9, 110 / (design.readPorts + design.writePorts || 1)));
  const sourceY = (bus: number): number => TOP + (bus + 0.5) * gap;
  const unitY = sourceY(design.readPorts) + 20;
  const destinationY = (bus: number): number => unitY + unitHeight + 14 + bus * gap;
  const centreOf = (row: number): number => FILE_WIDTH + 10 + (row + 0.5) * pitch;
  const [right, bottom] = [Math.max(190, centreOf(units.length - 0.5)), destinationY(design.writePorts)];
  const portX = (row: number, port: number): number =>
    centreOf(row) + ((port === 0 ? -1 : 1) * unitWidth) / 4;

  const pointedAt = block.tasks.filter(({ id }) => hovered.includes(nodePart(block.name, id)));
  const lit = pointedAt.length > 0 ? pointedAt : block.tasks;
  const litRows = new Set(lit.map((task) => rowOf(design, task)));
  const taps = new Map<string, [x: number, busY: number, unitY: number]>();
  for (const task of lit) {
    const row = rowOf(design, task);
    task.sourceBuses.forEach((bus, port) =>
      taps.set(`${row} ${Math.min(port, 1)} ${bus}`, [portX(row, port), sourceY(bus), unitY - 13]),
    );
    if (task.destinationBus !== null)
      taps.set(`${row} to ${task.destinationBus}`, [
        centreOf(row),
        destinationY(task.destinationBus),
        unitY + unitHeight,
      ]);
  }
  const busLines = [...range(design.readPorts).map(sourceY), ...range(design.writePorts).map(destinationY)];
  return (
    <>
      {detail.blocks.length > 1 && (
        <RouteChooser
          label="Block"
          routes={detail.blocks.map(({ name, part }) => ({ name, parts: [part] }))}
          chosen={block.name}
          onChoose={(name) => useChosenBlock.setState({ name })}
        />
      )}
      <ZoomPane label="Datapath" width={right} height={bottom + 14}>
        <g className="coprocessor">
          <text x={FILE_WIDTH + 8} y={TOP - 5}>
            {formatCount(design.readPorts, 'source bus', 'source buses')}
          </text>
          <text x={FILE_WIDTH + 8} y={bottom + 9}>
            {formatCount(design.writePorts, 'destination bus', 'destination buses')}
          </text>
          <path className="wire" d={busLines.map((y) => `M${FILE_WIDTH} ${y}H${right}`).join('')} />
          {units.map((_, row) => (
            <path
              key={row}
              className="wire"
              d={`M${portX(row, 0)} ${sourceY(0)}V${unitY}M${portX(row, 1)} ${sourceY(0)}V${unitY}M${centreOf(row)} ${unitY + unitHeight}V${bottom - gap}`}
            />
          ))}
          <path
            className="wire lit"
            d={[...taps.values()].map(([x, busY, endY]) => `M${FILE_WIDTH} ${busY}H${x}V${endY}`).join('')}
          />
          {[...taps].map(([key, [x, y]]) => (
            <circle key={key} cx={x} cy={y} r={Math.min(2.8, 0.45 * gap)} />
          ))}
          <rect className="file" x={1} y={TOP - 4} width={FILE_WIDTH - 1} height={bottom - TOP + 4} rx={4} />
          {busLines.map((y) => (
            <rect key={y} className="port" x={FILE_WIDTH - 3} y={y - gap / 3} width={6} height={gap / 1.5} />
          ))}
          {['Register', 'file', formatCount(detail.registers, 'word')].map((words, line) => (
            <text key={line} x={FILE_WIDTH / 2} y={(TOP + bottom) / 2 - 12 + 14 * line} textAnchor="middle">
              {words}
            </text>
          ))}
          {units.map(({ unit, label }, row) => (
            <g
              key={label}
              className={litRows.has(row) ? 'unit lit' : 'unit'}
              style={{ color: seriesColour(UNITS.indexOf(unit)) }}
            >
              {[0, 1].map((port) => (
                <path
                  key={port}
                  className="multiplexer"
                  d={`M${portX(row, port) - 0.2 * unitWidth} ${unitY - 13}h${0.4 * unitWidth}l${-0.1 * unitWidth} 7h${-0.2 * unitWidth}z`}
                />
              ))}
              <rect
                x={centreOf(row) - unitWidth / 2}
                y={unitY}
                width={unitWidth}
                height={unitHeight}
                rx={3}
              />
              {knobs.pipelined && (
                <path
                  className="pipeline-register"
                  d={`M${centreOf(row) - unitWidth / 2} ${unitY + 2}h${unitWidth}m0 ${unitHeight - 4}h${-unitWidth}`}
                />
              )}
              <text
                transform={`translate(${centreOf(row)} ${unitY + unitHeight / 2}) rotate(${isNarrow ? -90 : 0})`}
                dy="0.34em"
                textAnchor="middle"
              >
                {label}
              </text>
            </g>
          ))}
        </g>
      </ZoomPane>
      <p className="picture-key">Dots are the connections that {pointedAt[0]?.id ?? block.name} uses.</p>
    </>
  );
}
