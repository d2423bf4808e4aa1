import { formatCount } from '../../../model/quantity';
import { listNames, type MatrixProblem } from '../design';
import { platformOf } from '../platform';

/** What was taken for granted where the input is silent. */
export function assumptionsOf(problem: MatrixProblem): string[] {
  const { graph, system } = problem.input;
  const { names, slaves, masters, simulate } = platformOf(problem);
  const isBlock = (core: number): boolean => system?.blocks.some((block) => block.core === core) ?? false;
  const about = (test: (core: number) => boolean, sentence: string): string[] => {
    const found = names.filter((_, core) => test(core));
    return found.length > 0 ? [`${sentence}: ${listNames(found)}.`] : [];
  };
  const timing = simulate ? ', sent in bursts of 8 words to a slave that answers at once' : '';
  return [
    ...(system
      ? []
      : [
          `Each link is taken as a throughput need${timing}. With no data blocks, there are no memories to choose.`,
        ]),
    ...about(
      (core) => core in slaves && masters.includes(core),
      'Taken as a master and a slave, with a port for each',
    ),
    ...about(
      (core) => graph.cores[core].role === 'memory' && !isBlock(core),
      'Taken as finished memories of their drawn size',
    ),
    ...about((core) => !(core in slaves) && !masters.includes(core), 'Left out, since no link reaches them'),
    simulate
      ? 'Each design kept up in one simulated run of steady traffic, which is no worst-case guarantee.'
      : 'Nothing is checked by simulation: traffic need only fit width × clock.',
  ];
}

export function proofNote(fewest: number, lowerBound: number, hasMemories: boolean): string {
  const subject = hasMemories ? 'clustering of the virtual memories and slaves' : 'clustering';
  const least = formatCount(lowerBound, 'bus', 'buses');
  const count = `No ${subject} has fewer than ${least}${fewest > lowerBound ? `; the best found has ${fewest}` : ''}.`;
  return hasMemories ? `${count} The memory areas are the least found, not proved.` : count;
}
