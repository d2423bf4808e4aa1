import type { ReactElement } from 'react';
import { arrayPart } from '../../../model/loop-graph';
import { formatShort } from '../../../model/quantity';
import { largest, range } from '../../../search/collections';
import { Gantt, ganttHeight } from '../../../ui/diagram/Gantt';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { NumberField } from '../../../ui/widgets/NumberField';
import { type Design, intervalKey } from '../design';
import { partOfLoop, type Props } from './props';

const WIDTH = 380;
const ROW = 20;

function placeLoop({ accelerators, buffers }: Design, loop: string, interval: number, target: number): void {
  const edited = [...accelerators, []].map((own, index) => [
    ...own.filter((slot) => slot.loop !== loop),
    ...(index === target ? [{ loop, interval }] : []),
  ]);
  editDesign({ accelerators: edited.filter((own) => own.length > 0), buffers });
}

export function PipelineDetails({ input, explained }: Props): ReactElement | null {
  if (!explained) return null;
  const { design, detail } = explained;
  const { graph, loops, accelerators, starts, period } = detail;
  const span = Math.min(
    6 * period,
    largest(loops.keys(), (loop) => (starts[loop].at(-1) ?? 0) + loops[loop].cycles),
  );
  const bars = graph.loops.flatMap(({ name }, loop) =>
    starts[loop]
      .filter((start) => start < span)
      .map((start, packet) => ({
        row: loops[loop].accelerator,
        start,
        end: Math.min(span, start + loops[loop].cycles),
        label: name,
        title: `${name} on packet ${packet + 1}`,
        colour: seriesColour(loops[loop].accelerator),
        look: packet % 2 === 0 ? ('solid' as const) : undefined,
        part: partOfLoop(input, name),
      })),
  );
  return (
    <>
      <svg
        viewBox={`0 0 ${WIDTH} ${ganttHeight(accelerators.length, ROW)}`}
        role="img"
        aria-label="Timeline of the first packets"
        data-picture="Timeline"
      >
        <Gantt
          rows={accelerators.map((_, index) => ({ label: `A${index + 1}` }))}
          ticks={range(Math.floor(span / period) + 1).map((count) => count * period)}
          {...{ bars, span, width: WIDTH, rowHeight: ROW }}
        />
      </svg>
      <p className="notes">The first four packets, in cycles. Odd ones are solid, and even ones pale.</p>
      <table aria-label="Loops" className="placement-table">
        <thead>
          <tr>
            <th>Loop</th>
            <th>On</th>
            <th>II: cost alone</th>
            <th>This II</th>
          </tr>
        </thead>
        <tbody>
          {graph.loops.map(({ name, versions }, loop) => {
            const { accelerator, interval } = loops[loop];
            return (
              <tr key={name} {...hoverProps(partOfLoop(input, name))}>
                <td>{name}</td>
                <td>
                  <select
                    aria-label={`Accelerator of ${name}`}
                    value={accelerator}
                    onChange={({ target }) => placeLoop(design, name, interval, Number(target.value))}
                  >
                    {range(accelerators.length + 1).map((index) => (
                      <option key={index} value={index}>
                        {index < accelerators.length ? `A${index + 1}` : 'new'}
                      </option>
                    ))}
                  </select>
                </td>
                <td>
                  <select
                    aria-label={`Interval of ${name}`}
                    value={interval}
                    onChange={({ target }) => placeLoop(design, name, Number(target.value), accelerator)}
                  >
                    {versions.map((version) => (
                      <option key={version.interval} value={version.interval}>
                        {version.interval}: {formatShort(version.cost)}
                      </option>
                    ))}
                  </select>
                </td>
                <td>
                  <ChoiceButtons choice={intervalKey(name, interval)} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {design.buffers.length > 0 && (
        <table aria-label="Arrays" className="placement-table">
          <thead>
            <tr>
              <th>Array</th>
              <th>Buffers</th>
              <th className="numeric">Cost of one</th>
            </tr>
          </thead>
          <tbody>
            {design.buffers.map(({ array, count }, index) => (
              <tr key={array} {...hoverProps(arrayPart(array))}>
                <td>{array}</td>
                <td>
                  <NumberField
                    label={`Buffers of ${array}`}
                    value={count}
                    min={1}
                    max={1000}
                    integer
                    onCommit={(value) =>
                      editDesign({
                        ...design,
                        buffers: design.buffers.with(index, { array, count: value ?? 1 }),
                      })
                    }
                  />
                </td>
                <td className="numeric">
                  {formatShort(graph.arrays.find(({ name }) => name === array)?.cost ?? 0)}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
