import { formatCount } from '../../model/quantity';
import { groupBy, largest, lastOf, range } from '../../search/collections';
import { DELAY, type Model, shapeOf } from './model';
import type { Instance, Plan } from './schedule';
import { growPatterns } from './subcircuits';

const SYNONYMS = new Map(
  Object.entries({ prod: 'mul', product: 'mul', gain: 'mul', mult: 'mul', sum: 'add' }),
);
const CORE = /(\d*)\s*\{([^{}]*)\}/g;
const MOST_NODES = 200;
const BEAM = 24;
const ALIGNMENT_STEPS = 2000;

/** Of the subcircuits with just these operations, the one that occurs most often. */
function findInstances(model: Model, wanted: string[], isFree: (node: number) => boolean): Instance[] {
  const room = groupBy(wanted, String);
  const accepts = (instance: Instance): boolean =>
    [...groupBy(instance, (node) => model.operations[node] ?? '')].every(
      ([name, { length }]) => length <= (room.get(name)?.length ?? 0),
    );
  const patterns = lastOf([
    [],
    ...growPatterns(model, { isFree, accepts, beam: BEAM, mostNodes: wanted.length }),
  ]);
  return patterns.find(({ instances }) => instances[0].length === wanted.length)?.instances ?? [];
}

/** Reads the notation of the paper's Table I. Without a count, a core takes every instance. A string says what is wrong. */
export function namedPlan(model: Model, text: string): Plan | string {
  if (text.replace(CORE, '').replace(/[\s,]/g, '') !== '')
    return `"${text.trim()}" is not a list of cores, such as 14{prod,add,delay}, 2{prod}.`;
  const taken = new Set<number>();
  const plan: Instance[][] = [];
  for (const [written, count, list] of text.matchAll(CORE)) {
    const wanted = [...list.toLowerCase().matchAll(/(\d*)\s*([a-z]\w*)/g)].flatMap(([, times, name]) =>
      range(Math.min(MOST_NODES, Number(times || 1))).map(() => SYNONYMS.get(name) ?? name),
    );
    const absent = wanted.find((name) => !model.operations.includes(name));
    if (absent)
      return `The graph has no ${absent}; its operations are ${[...new Set(model.operations)].filter(Boolean).join(', ')}.`;
    const found = findInstances(model, wanted, (node) => !taken.has(node));
    if (found.length < Math.max(2, Number(count)))
      return `The core ${written.trim()} has ${found.length > 1 ? `only ${formatCount(found.length, 'instance')}` : 'no two instances'} that are connected, isomorphic and not in another core.`;
    const instances = found.slice(0, Number(count || found.length));
    for (const node of instances.flat()) taken.add(node);
    if (instances.length > 1) plan.push(instances);
  }
  return plan;
}

/** The nodes in the order that makes them isomorphic to `reference`, if backtracking finds one. */
function alignedWith(model: Model, reference: Instance, nodes: Instance): Instance | null {
  let steps = ALIGNMENT_STEPS;
  const extend = (chosen: number[]): Instance | null => {
    if (chosen.length === reference.length) return chosen;
    const shape = shapeOf(model, reference.slice(0, chosen.length + 1));
    for (const node of nodes) {
      if (
        chosen.includes(node) ||
        model.kinds[node] !== model.kinds[reference[chosen.length]] ||
        steps-- <= 0
      )
        continue;
      const whole = shapeOf(model, [...chosen, node]) === shape && extend([...chosen, node]);
      if (whole) return whole;
    }
    return null;
  };
  if (nodes.length !== reference.length) return null;
  return shapeOf(model, nodes) === shapeOf(model, reference) ? nodes : extend([]);
}

/** Subsystems, calls and marked nodes as cores: one plan for each depth of nesting. */
export function markedPlans(model: Model, isFree: (node: number) => boolean): Plan[] {
  const marked = [...model.nodes.keys()].filter(
    (node) => model.operations[node] && model.operations[node] !== DELAY && isFree(node),
  );
  const groupsOf = (node: number): string[] => model.nodes[node].groups ?? [];
  return range(largest(marked, (node) => groupsOf(node).length)).flatMap((depth) => {
    const cores: Instance[][] = [];
    const members = marked.filter((node) => groupsOf(node).length > depth);
    for (const nodes of groupBy(members, (node) => groupsOf(node)[depth]).values()) {
      const isPlaced = cores.some((instances) => {
        const aligned = alignedWith(model, instances[0], nodes);
        return aligned && instances.push(aligned);
      });
      if (!isPlaced) cores.push([nodes]);
    }
    const plan = cores.filter(({ length }) => length > 1);
    return plan.length > 0 ? [plan] : [];
  });
}
