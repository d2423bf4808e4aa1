import { type ReactElement, useState } from 'react';
import { formatCount, formatNumber, formatPercent } from '../../../model/quantity';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { taskPart } from '../../task-graph-input';
import { togetherKey } from '../design';
import { PipelineChart } from './PipelineChart';
import { moveTask, type Props } from './props';

const MOST_ROWS = 40;
const MOST_NAMED = 6;
const MOST_CHOOSABLE = 200;

function PairChooser({ names }: { names: string[] }): ReactElement {
  const [picked, setPicked] = useState<string[]>([]);
  const pair = [0, 1].map((side) => (names.includes(picked[side]) ? picked[side] : names[side]));
  return (
    <div className="button-row pair-chooser" role="group" aria-label="Two tasks on one processor">
      Together:
      {pair.map((name, side) => (
        <select
          key={side}
          aria-label={side === 0 ? 'One task' : 'Another task'}
          value={name}
          onChange={({ target }) => setPicked(pair.with(side, target.value))}
        >
          {names.map((option) => (
            <option key={option}>{option}</option>
          ))}
        </select>
      ))}
      {pair[0] !== pair[1] && <ChoiceButtons choice={togetherKey(pair[0], pair[1])} />}
    </div>
  );
}

function TaskMover(props: Props): ReactElement {
  const [picked, setPicked] = useState('');
  const { tasks } = props.input.graph;
  const processors = props.design?.processors ?? [];
  const { name } = tasks.find((task) => task.name === picked) ?? tasks[0];
  return (
    <div className="button-row pair-chooser" role="group" aria-label="Move a task by hand">
      Move:
      <select aria-label="Task to move" value={name} onChange={({ target }) => setPicked(target.value)}>
        {tasks.map((task) => (
          <option key={task.name}>{task.name}</option>
        ))}
      </select>
      <select
        aria-label={`Processor of ${name}`}
        value={processors.findIndex((slots) => slots.some(({ task }) => task === name))}
        onChange={({ target }) => moveTask(props, name, Number(target.value))}
      >
        {processors.map((_, index) => (
          <option key={index} value={index}>
            P{index + 1}
          </option>
        ))}
        <option value={processors.length}>a new processor</option>
      </select>
    </div>
  );
}

export function MappingDetails(props: Props): ReactElement | null {
  const {
    input: { graph },
    explained,
  } = props;
  if (!explained) return null;
  const { processors } = explained.detail;
  return (
    <>
      <PipelineChart {...explained.detail} />
      <p className="notes">
        Mean times. Solid bars work on the first input, and pale ones on those after it.
      </p>
      <table aria-label="Processors">
        <thead>
          <tr>
            <th>Processor</th>
            <th className="numeric">Done by</th>
            <th className="numeric">On time</th>
            <th className="numeric">Buffer</th>
          </tr>
        </thead>
        <tbody>
          {processors.slice(0, MOST_ROWS).map(({ slots, doneBy, successProbability, buffer }, index) => (
            <tr key={index} {...hoverProps(...slots.map(({ task }) => taskPart(task)))}>
              <td>
                P{index + 1}:{' '}
                {slots.length > MOST_NAMED
                  ? formatCount(slots.length, 'task')
                  : slots.map(({ task }) => task).join(', ')}
              </td>
              <td className="numeric">{formatNumber(doneBy)}</td>
              <td className="numeric">{formatPercent(successProbability)}</td>
              <td className="numeric">{formatNumber(buffer)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {processors.length > MOST_ROWS && (
        <p className="notes">And {processors.length - MOST_ROWS} more processors.</p>
      )}
      {graph.tasks.length > 1 && graph.tasks.length <= MOST_CHOOSABLE && (
        <>
          <TaskMover {...props} />
          <PairChooser names={graph.tasks.map(({ name }) => name)} />
        </>
      )}
    </>
  );
}
