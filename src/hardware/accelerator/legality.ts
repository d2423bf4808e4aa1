import { loopsAround } from '../../model/program-queries';
import { traitsOf } from '../loop-traits';
import type { Configuration, Interface } from './configuration';
import { canDecouple, canPartition, type Kernel } from './kernel';

export function interfaceOf(
  kernel: Kernel,
  { decoupled, scratchpads }: Configuration,
  access: number,
): Interface {
  if (scratchpads.some(({ array }) => array === kernel.arrayOf.get(access)?.id)) return 'scratchpad';
  return decoupled.includes(access) ? 'decoupled' : 'coupled';
}

export function canBeDataflowUnit({ program, region, callees }: Kernel): boolean {
  const { kind, blocks } = program.regions[region];
  const hasCopy = program.blocks[blocks[0]].operations.some((id) => program.operations[id].opcode === 'copy');
  return kind === 'block' && callees.length === 0 && !hasCopy;
}

function* loopFaults(kernel: Kernel, settings: Configuration['loops']): Generator<string> {
  const { program } = kernel;
  const traits = traitsOf(program);
  const unrolled = new Set(settings.filter(({ unroll }) => unroll > 1).map(({ loop }) => loop));
  if (new Set(settings.map(({ loop }) => loop)).size < settings.length) yield 'lists a loop twice';
  for (const { loop, unroll, pipeline } of settings) {
    if (!kernel.loops.includes(loop)) {
      yield `does not contain loop ${loop}`;
      continue;
    }
    const { line, header, dependences } = program.loops[loop];
    if (pipeline && !traits.isFlat(loop))
      yield `cannot pipeline the loop at line ${line}, which holds a loop, a block copy or a large call`;
    if (unroll === 1) continue;
    if (!traits.canUnroll(loop)) {
      const cause = !traits.testOf(loop)
        ? 'its trip count is not known when it starts'
        : dependences.length > 0
          ? 'it carries a dependence'
          : 'its iterations cannot run in step';
      yield `cannot unroll the loop at line ${line}: ${cause}`;
    }
    const outer = loopsAround(program, header)
      .slice(1)
      .find((other) => unrolled.has(other));
    if (outer !== undefined && !traits.isFlat(loop))
      yield `unrolls two outer loops of one nest, at lines ${program.loops[outer].line} and ${line}`;
  }
}

function* memoryFaults(kernel: Kernel, configuration: Configuration): Generator<string> {
  const { program } = kernel;
  if (new Set(configuration.scratchpads.map(({ array }) => array)).size < configuration.scratchpads.length)
    yield 'lists an array twice';
  for (const { array: id, banks } of configuration.scratchpads) {
    const array = kernel.arrayOf.get(id);
    if (array?.id !== id)
      yield `has no array ${id}; its arrays are ${kernel.arrays.map((other) => `${other.id} (${other.name})`).join(', ')}`;
    else if (banks > 1 && !canPartition(array))
      yield `cannot partition ${array.name}, which is written and has irregular accesses`;
  }
  for (const access of configuration.decoupled) {
    if (!kernel.arrayOf.has(access)) {
      yield `does not contain access ${access}`;
      continue;
    }
    const { array, kind, operation } = program.accesses[access];
    const what = `the ${kind} of ${array} at line ${program.operations[operation].line}`;
    if (interfaceOf(kernel, configuration, access) === 'scratchpad') yield `gives ${what} two interfaces`;
    else if (!canDecouple(kernel, access))
      yield `cannot decouple ${what}: it is not a stream that can run ahead of its loop`;
  }
}

/** Why a configuration cannot be built, as phrases that follow the region's name. */
export function configurationFaults(kernel: Kernel, configuration: Configuration): string[] {
  const { dataflowOnly, loops, decoupled, scratchpads } = configuration;
  if (!dataflowOnly) return [...loopFaults(kernel, loops), ...memoryFaults(kernel, configuration)];
  if (!canBeDataflowUnit(kernel)) return ['cannot be a dataflow unit, which is one block with no calls'];
  return loops.length + decoupled.length + scratchpads.length > 0
    ? ['is a dataflow unit, which has no loops or interfaces']
    : [];
}
