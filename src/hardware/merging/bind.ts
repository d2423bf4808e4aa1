import {
  type DataflowEdge,
  type DataflowGraph,
  type DataflowNode,
  incomingEdges,
} from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { cached, range, sum } from '../../search/collections';
import type { Operator, OperatorLibrary } from '../operators';
import type { Schedule } from '../placement';
import type { Datapath, DatapathUnit, Source, Step, UnitRole } from './datapath';

/** Hardware that a load or a store has to itself, and that holds nothing between two runs of the graph. */
export type SharedInterface = Pick<DatapathUnit, 'kind' | 'label' | 'areaUm2' | 'settingBits'>;

export interface ScheduledGraph {
  graph: DataflowGraph;
  /** For each node; null for wiring and for memory operations. */
  operators: readonly (Operator | null)[];
  schedule: Schedule;
  /** Cycles between passes. */
  interval: number;
  /** What its registers were estimated at, outputs included. Sharing never saves more than this. */
  registersUm2: number;
  /** By node. Any other load or store keeps a port of its own. */
  interfaces?: ReadonlyMap<number, SharedInterface>;
}

type Hardware = SharedInterface & { role: UnitRole };
type Draft = Omit<DatapathUnit, 'ports'> & { ports: { bits: number; feeds: [Source[]] }[] };

const TERMINALS: Partial<Record<DataflowNode['opcode'], UnitRole>> = {
  input: 'input',
  output: 'output',
  load: 'load',
  store: 'store',
  call: 'operator',
};
/** With a constant operand these become shifts and additions that fit that constant alone. */
const BUILT_AROUND_CONSTANTS = ['mul', 'udiv', 'sdiv', 'urem', 'srem'];

/** "floatMultiply64" reads "fmul 64". */
const resourceLabel = (resource: string): string =>
  resource
    .replace(/^float(...)[a-z]*/i, (_, stem: string) => `f${stem.toLowerCase()}`)
    .replace(/^(mul|div)[a-z]*/, '$1')
    .replace(/^fcon/, 'convert')
    .replace(/\d/, ' $&');

function hardwareFor(node: DataflowNode, operator: Operator | null, operands: DataflowNode[]): Hardware {
  const { opcode, type, operandType = type, name, value } = node;
  const plain = { areaUm2: operator?.areaUm2 ?? 0, settingBits: 0 };
  const terminal = TERMINALS[opcode];
  if (terminal) return { ...plain, kind: null, role: terminal, label: name ? `${opcode} ${name}` : opcode };
  if (opcode === 'constant') {
    const isKnown = value !== undefined && !Number.isNaN(value);
    const text = Object.is(value, -0) ? '-0' : String(value);
    const label = isKnown ? String(Number(value.toPrecision(4))) : `&${name ?? ''}`;
    return { ...plain, kind: isKnown ? `${type} ${text}` : null, role: 'constant', label };
  }
  if (operator?.resource)
    return { ...plain, kind: operator.resource, role: 'operator', label: resourceLabel(operator.resource) };
  const fixed =
    !operator || BUILT_AROUND_CONSTANTS.includes(opcode)
      ? operands.map((operand) => operand.value).join()
      : '';
  return {
    ...plain,
    kind: `${opcode} ${bitsOf(type)} ${bitsOf(operandType)} ${name} ${fixed}`,
    role: operator ? 'operator' : 'wiring',
    label: `${opcode} ${bitsOf(opcode.endsWith('cmp') ? operandType : type)}`,
  };
}

/** For each node that takes turns on a resource, the first of its instances that is free in those cycles. */
function instancesOf({ operators, schedule }: ScheduledGraph, interval: number, periodPs: number): number[] {
  const busy = new Map<string, Set<number>[]>();
  const instances = operators.map(() => 0);
  for (const node of range(operators.length).sort((a, b) => schedule.startPs[a] - schedule.startPs[b])) {
    const operator = operators[node];
    if (!operator?.resource) continue;
    const start = Math.floor(schedule.startPs[node] / periodPs);
    const cycles = range(Math.min(operator.occupancy, interval)).map((cycle) => (start + cycle) % interval);
    const tables = cached(busy, operator.resource, () => []);
    const free = tables.findIndex((table) => !cycles.some((cycle) => table.has(cycle)));
    instances[node] = free >= 0 ? free : tables.push(new Set()) - 1;
    for (const cycle of cycles) tables[instances[node]].add(cycle);
  }
  return instances;
}

/** Gives each node a unit and each operand a source: the datapath of one graph, before any merging. */
export function bindGraph(scheduled: ScheduledGraph, library: OperatorLibrary): Datapath {
  const { graph, operators, schedule, interfaces } = scheduled;
  const { nodes } = graph;
  const interval = Math.max(1, scheduled.interval);
  const operandEdges = incomingEdges(graph).map((edges) =>
    edges.filter(({ port }) => port !== null).sort((a, b) => (a.port ?? 0) - (b.port ?? 0)),
  );
  const instances = instancesOf(scheduled, interval, library.periodPs);
  const units: Draft[] = [];
  const slots: number[] = [];
  const pooled = new Map<string, number>();

  const steps = nodes.map((node, index): Step => {
    const resource = operators[index]?.resource;
    const addUnit = (): number => {
      const operands = operandEdges[index].map(({ from }) => nodes[from]);
      const hardware = { ...hardwareFor(node, operators[index], operands), ...interfaces?.get(index) };
      // Long operations that wrap around the interval can need more instances than the schedule paid for.
      const isUnpriced = resource !== undefined && instances[index] >= (schedule.units.get(resource) ?? 1);
      const { kind, role, label, areaUm2, settingBits } = hardware;
      slots.push(0);
      units.push({
        kind: isUnpriced ? null : kind,
        role,
        label,
        areaUm2: isUnpriced ? 0 : areaUm2,
        registersUm2: 0,
        settingBits,
        users: 1,
        ports: [],
      });
      return units.length - 1;
    };
    const unit = resource ? cached(pooled, `${resource} ${instances[index]}`, addUnit) : addUnit();
    return {
      unit,
      slot: slots[unit]++,
      startCycle: Math.floor(schedule.startPs[index] / library.periodPs),
      readyCycle: Math.ceil(schedule.finishPs[index] / library.periodPs),
      choices: [],
    };
  });

  const tapOf = ({ from, to, distance }: DataflowEdge): number => {
    if (distance === 0 && (nodes[from].opcode === 'input' || nodes[from].opcode === 'constant')) return 0;
    const lifetime = steps[to].startCycle + distance * interval - steps[from].readyCycle + 1;
    return Math.max(0, Math.ceil(lifetime / interval));
  };
  const heldBits = nodes.map(() => 0);
  steps.forEach(({ unit, choices }, node) =>
    operandEdges[node].forEach((edge, position) => {
      const { unit: producer, slot, readyCycle } = steps[edge.from];
      const [tap, bits] = [tapOf(edge), bitsOf(nodes[edge.from].type)];
      const port = (units[unit].ports[position] ??= { bits, feeds: [[]] });
      const [feed] = port.feeds;
      const known = feed.findIndex(
        (each) => each.unit === producer && each.slot === slot && each.tap === tap,
      );
      choices.push(known >= 0 ? known : feed.push({ unit: producer, slot, tap }) - 1);
      port.bits = Math.max(port.bits, bits);
      if (readyCycle > 0 && nodes[node].opcode !== 'output')
        heldBits[edge.from] = Math.max(heldBits[edge.from], tap * bits);
    }),
  );

  // The estimate leaves out bits that synthesis trims, so each may count for a part of a flip-flop.
  const outputBits = sum(nodes, ({ opcode, type }) => (opcode === 'output' ? bitsOf(type) : 0));
  const poolUm2 = Math.max(0, scheduled.registersUm2 - library.registerUm2(outputBits));
  const bitUm2 = Math.min(library.registerUm2(1), poolUm2 / Math.max(1, sum(heldBits, Number)));
  steps.forEach(({ unit }, node) => (units[unit].registersUm2 += heldBits[node] * bitUm2));
  return { units, routes: [{ binding: { graph, interval, units, steps }, unitOf: range(units.length) }] };
}
