import type { Program } from '../../model/program';
import { contextIndex, Counts, forbiddenReason, loopsAround } from '../../model/program-queries';
import { groupBy, sum } from '../../search/collections';
import { reachable } from '../../search/graph';

/** One call in a system function. */
export interface KernelCall {
  site: number;
  callee: number;
  /** The callee's contexts, and those of all that it calls. */
  contexts: number[];
}

export interface SystemFunction {
  function: number;
  /** In the order of the source. */
  calls: KernelCall[];
  /** Calls that cannot become hardware, such as those that print. */
  refused: KernelCall[];
  /** How many packets the run sent through. */
  packets: number;
}

function describe(program: Program, owner: number): SystemFunction {
  const { byFunction, byParent } = contextIndex(program);
  const children = (byFunction.get(owner) ?? []).flatMap((context) => byParent.get(context) ?? []);
  const counts = new Counts(program);
  const blockOf = ({ site }: KernelCall): number => program.operations[site].block;
  const all = [...groupBy(children, (child) => program.contexts[child].site ?? -1)]
    .filter(([site]) => program.operations[site]?.callee !== undefined)
    .map(([site, direct]) => ({
      site,
      callee: program.contexts[direct[0]].function,
      contexts: [...reachable(direct, (context) => byParent.get(context) ?? [])],
    }))
    .filter((call) => counts.block(blockOf(call)) > 0)
    .sort((a, b) => blockOf(a) - blockOf(b) || a.site - b.site);
  const refused = all.filter(({ callee }) => forbiddenReason(program, program.functions[callee].region));
  let calls = all.filter((call) => !refused.includes(call));
  // Where a loop in the function holds most of the calls, that loop is the stream, and the rest is set-up.
  const [stream] = [...groupBy(calls, (call) => loopsAround(program, blockOf(call)).at(-1))].filter(
    ([loop, inside]) => loop !== undefined && inside.length > 1 && 2 * inside.length >= calls.length,
  );
  if (stream) calls = stream[1];
  const packets =
    stream?.[0] === undefined
      ? counts.block(program.functions[owner].blocks.first)
      : counts.iterations(stream[0]);
  return { function: owner, calls, refused, packets };
}

/** The functions that call kernels with loops, the likeliest to be the system function first. */
export function systemFunctionsOf(program: Program): SystemFunction[] {
  const hasLoop = ({ contexts }: KernelCall): boolean =>
    contexts.some((context) => program.contexts[context].loopEntries.some(Boolean));
  // A main that prepares data, calls the system and checks the result has calls too, but they nest.
  const merit = ({ function: owner, calls }: SystemFunction): number =>
    sum(calls.filter(hasLoop), ({ callee }) => (program.functions[callee].loops.count > 0 ? 1 : -2)) -
    (program.functions[owner].name === 'main' ? 0.5 : 0);
  return [...contextIndex(program).byFunction.keys()]
    .filter((owner) => program.functions[owner].file !== program.driver?.file)
    .map((owner) => describe(program, owner))
    .filter(({ calls }) => calls.some(hasLoop))
    .sort((a, b) => merit(b) - merit(a));
}
