import { bindOperators } from '../../hardware/accelerator/synthesis';
import { listSchedule, placeOnce } from '../../hardware/list-scheduler';
import { operatorFor, type OperatorLibrary } from '../../hardware/operators';
import { Placer, type Schedule, type Timing } from '../../hardware/placement';
import { type NamedGraph, type NamedNode, operandEdges, operationName } from '../../model/dataflow';
import { cached, range } from '../../search/collections';

/** What a node needs. Nodes of one `kind` can take turns on a module; wiring, memory and terminals have none. */
export interface Need {
  kind: string | null;
  areaUm2: number;
  delayPs: number;
}

export interface BoundBlock {
  needs: Need[];
  /** The nodes in the order in which they start. */
  order: number[];
  /** For a node with a kind, which of the block's modules of that kind it runs on. */
  copies: number[];
}

const TICK_PS = 1000;

export const isMemory = ({ opcode }: NamedNode): boolean =>
  opcode === 'load' || opcode === 'store' || opcode === 'call';

function needsOf(graph: NamedGraph, library: OperatorLibrary): Need[] {
  const operands = operandEdges(graph);
  return bindOperators(graph, library).map((operator, index) => {
    const node = graph.nodes[index];
    if (!operator) return { kind: null, areaUm2: 0, delayPs: isMemory(node) ? library.periodPs : 0 };
    const general = operatorFor(node, undefined);
    // A product or quotient by a constant is a circuit for that constant alone.
    const factor =
      general && library.operator(general) !== operator && `by ${graph.nodes[operands[index][1].from].value}`;
    const name = /cmp$/.test(node.opcode) ? 'compare' : operationName(node).replace(/^sub$/, 'add');
    const types = [...new Set([node.operandType ?? node.type, node.type])].filter(
      (type) => !['i32', 'ptr'].includes(type),
    );
    const kind = [name, ...(name === 'compare' ? types.filter((type) => type !== 'i1') : types), factor]
      .filter(Boolean)
      .join(' ');
    return {
      kind,
      areaUm2: operator.areaUm2,
      delayPs: operator.cycles * library.periodPs || operator.delayPs,
    };
  });
}

/** List scheduling, and then as few modules of each kind, the largest first, as keep its length. */
function scheduleOnFewModules(graph: NamedGraph, needs: Need[]): Schedule {
  const timings = needs.map(({ kind, delayPs }): Timing => {
    const cycles = Math.ceil(delayPs / TICK_PS);
    return { cycles, delayPs: 0, occupancy: cycles, resource: kind ?? undefined };
  });
  const problem = { graph, timings, periodPs: TICK_PS, limits: new Map<string, number>() };
  const placer = new Placer(problem);
  let schedule = listSchedule(problem);
  const { length } = schedule;
  const areas = new Map(needs.map(({ kind, areaUm2 }) => [kind, areaUm2]));
  for (const kind of [...schedule.units.keys()].sort((a, b) => (areas.get(b) ?? 0) - (areas.get(a) ?? 0)))
    for (let count = (schedule.units.get(kind) ?? 0) - 1; count > 0; count--) {
      const leaner = placeOnce(placer, new Map(schedule.units).set(kind, count));
      if (leaner.length > length) break;
      schedule = leaner;
    }
  return schedule;
}

/** The initial datapath of section 5. Each operation takes the first module of its kind that is free. */
export function bindBlock(graph: NamedGraph, library: OperatorLibrary): BoundBlock {
  const needs = needsOf(graph, library);
  const { startPs, finishPs } = scheduleOnFewModules(graph, needs);
  const order = range(needs.length).sort((a, b) => startPs[a] - startPs[b] || a - b);
  const freeAt = new Map<string | null, number[]>();
  const copies = needs.map(() => 0);
  for (const node of order.filter((own) => needs[own].kind)) {
    const times = cached(freeAt, needs[node].kind, () => []);
    const free = times.findIndex((time) => time <= startPs[node]);
    copies[node] = free < 0 ? times.length : free;
    times[copies[node]] = finishPs[node];
  }
  return { needs, order, copies };
}
