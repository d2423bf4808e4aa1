import { fixed } from '../../model/distribution';
import { InputError } from '../../model/input-error';
import { wordLines } from '../lines';
import { readAmount, readWhole } from '../amounts';
import type { Draft } from './draft';

/** The Standard Task Graph Set: a count, then for each task its number, its time, and its predecessors with their count. */
export function draftOfStg(file: string, text: string): Draft {
  const [first, ...rows] = wordLines(file, text);
  if (first?.words.length !== 1)
    throw new InputError('the first line must hold the number of tasks', first?.place ?? { file });
  const stated = readWhole(first.words[0], 'the number of tasks', first.place);
  // Some copies count the two dummy tasks and others do not.
  if (rows.length !== stated && rows.length !== stated + 2)
    throw new InputError(`it announces ${stated} tasks, but ${rows.length} follow`, first.place);

  const parsed = rows.map(({ words: [name, time = '', count = '', ...predecessors], place }) => {
    const announced = readWhole(count, `the number of predecessors of task ${name}`, place);
    if (announced !== predecessors.length)
      throw new InputError(
        `task ${name} announces ${announced} predecessors, but lists ${predecessors.length}`,
        place,
      );
    return { name, time: readAmount(time, `the time of task ${name}`, place), predecessors, place };
  });
  const dummies = new Set([parsed[0], parsed.at(-1)].flatMap((task) => (task?.time === 0 ? task.name : [])));
  const real = parsed.filter(({ name }) => !dummies.has(name));
  return {
    tasks: real.map(({ name, time, place }) => ({ name, time: fixed(time), place })),
    edges: real.flatMap(({ name, predecessors, place }) =>
      predecessors
        .filter((source) => !dummies.has(source))
        .map((source) => ({ source, target: name, volume: 0, distance: 0, place })),
    ),
    warnings: [],
  };
}
