import type { ReactElement } from 'react';
import { FPGA_RESOURCES } from '../../../model/fpga';
import type { Program } from '../../../model/program';
import { formatCount, formatPercent, formatShort } from '../../../model/quantity';
import { range } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { partAtLine } from '../../../ui/inputs/kernel/parts';
import { focusPart, hoverProps, useIsHovered } from '../../../ui/store/highlight';
import type { BufferRow, Detail, LoopRow } from '../explain';

const [WIDTH, ROW, HEADING] = [400, 17, 19];
const MOST_DRAWN = 16;

/** So many things side by side, of which only the first few are drawn. */
function Copies({ count, x, className }: { count: number; x: number; className: string }): ReactElement {
  const drawn = Math.min(count, MOST_DRAWN);
  const pitch = Math.min(10, 64 / drawn);
  return (
    <>
      {range(drawn).map((copy) => (
        <rect
          key={copy}
          className={className}
          x={x + copy * pitch}
          y={3}
          width={pitch - 1}
          height={ROW - 6}
        />
      ))}
    </>
  );
}

function LoopLine({ loop, part }: { loop: LoopRow; part: string }): ReactElement {
  const { name, depth, trips, unroll, isUnrolledInFull, initiationInterval, cycles } = loop;
  return (
    <g
      className={useIsHovered(part) ? 'row hovered' : 'row'}
      {...hoverProps(part)}
      onClick={() => focusPart(part)}
    >
      <rect className="backdrop" width={WIDTH} height={ROW} />
      <text x={6 + 9 * depth} y={12}>
        {name.slice(0, 16 - depth)} <tspan className="soft">{formatShort(trips)}</tspan>
      </text>
      <Copies count={unroll} x={130} className="bar" />
      <text x={200} y={12}>
        {isUnrolledInFull ? 'in full' : `×${unroll}`}
      </text>
      <text x={250} y={12}>
        {initiationInterval && `pipelined, II ${initiationInterval}`}
      </text>
      <text x={WIDTH - 4} y={12} textAnchor="end">
        {cycles !== undefined && formatShort(cycles)}
      </text>
    </g>
  );
}

function BufferLine({
  buffer: { name, lengths, banks, width, sets, bram, isLoaded, isStored },
}: {
  buffer: BufferRow;
}): ReactElement {
  return (
    <>
      <text x={6} y={12}>
        {name.slice(0, 10)}{' '}
        <tspan className="soft">
          {lengths.join('×')}
          {sets > 1 && ', twice'}
        </tspan>
      </text>
      <Copies count={banks} x={130} className="bank" />
      <text x={200} y={12}>
        {formatCount(banks, 'bank')}
      </text>
      <text x={274} y={12}>
        {isLoaded || isStored ? `${width} bits${isLoaded && isStored ? ', in, out' : ''}` : 'local'}
      </text>
      <text x={WIDTH - 4} y={12} textAnchor="end">
        {bram}
      </text>
    </>
  );
}

/** The three stages from top to bottom: the buffers that are loaded, the loops and their own arrays, the buffers that are stored. */
export function Template({ program, detail }: { program: Program; detail: Detail }): ReactElement {
  const linesOf = (keep: (buffer: BufferRow) => boolean): ReactElement[] =>
    detail.buffers.filter(keep).map((buffer) => <BufferLine key={buffer.name} buffer={buffer} />);
  const stages = [
    {
      title: `Load: with store, ${formatShort(detail.transferring)} cycles`,
      unit: 'BRAM',
      lines: linesOf(({ isLoaded, isStored }) => isLoaded && !isStored),
    },
    {
      title: `Compute: ${formatShort(detail.computing)} cycles`,
      unit: 'cycles',
      lines: detail.loops.map((loop) => (
        <LoopLine key={loop.name} loop={loop} part={partAtLine(program, loop.file, loop.line)} />
      )),
    },
    {
      title: 'Local arrays',
      unit: 'BRAM',
      lines: linesOf(({ isLoaded, isStored }) => !isLoaded && !isStored),
    },
    { title: 'Store', unit: 'BRAM', lines: linesOf(({ isStored }) => isStored) },
  ].filter(({ lines }) => lines.length > 0);
  const tops = stages.reduce(
    (list, { lines }) => [...list, list[list.length - 1] + HEADING + ROW * lines.length + 7],
    [26],
  );
  return (
    <ZoomPane
      label="Accelerator"
      width={WIDTH}
      height={tops[stages.length]}
      fit={tops[stages.length] > 420 ? 'width' : 'all'}
    >
      <g className="pragmas-picture">
        {FPGA_RESOURCES.map((key, index) => {
          const share = detail.used[key] / (detail.device[key] || 1);
          return (
            <g key={key} transform={`translate(${index * 102} 0)`}>
              <text y={10}>
                {key.toUpperCase()} {formatPercent(share)}
              </text>
              <rect className="stage" y={14} width={94} height={6} />
              <rect className="bar" y={14} width={94 * Math.min(1, share)} height={6} />
            </g>
          );
        })}
        {stages.map(({ title, unit, lines }, stage) => (
          <g key={title} transform={`translate(0 ${tops[stage]})`}>
            {stage > 0 && <path className="flow" d={`M${WIDTH / 2 - 6} -5h12l-6 5z`} />}
            <rect className="stage" width={WIDTH} height={HEADING + ROW * lines.length + 2} rx={4} />
            <text className="picture-heading" x={6} y={14}>
              {title}
            </text>
            <text className="soft" x={WIDTH - 4} y={14} textAnchor="end">
              {unit}
            </text>
            {lines.map((line, index) => (
              <g key={line.key} transform={`translate(0 ${HEADING + ROW * index})`}>
                {line}
              </g>
            ))}
          </g>
        ))}
      </g>
    </ZoomPane>
  );
}
