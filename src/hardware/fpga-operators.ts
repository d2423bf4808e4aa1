import type { DataflowGraph } from '../model/dataflow';
import type { FpgaResources } from '../model/fpga';
import { bitsOf } from '../model/opcode';
import type { OperatorKind } from '../model/technology';
import { sum } from '../search/collections';
import { operatorUses, registerBits } from './accelerator/synthesis';
import { listSchedule } from './list-scheduler';
import { moduloSchedule } from './modulo-scheduler';
import type { OperatorUse } from './operators';
import type { Timing } from './placement';

/** 250 MHz, less the quarter that synthesis keeps for routing. */
const PERIOD_PS = 3000;

/** One DSP multiplies two numbers of this width. */
const DSP_BITS = 18;

type Cost = [cycles: number, lut: number, ff: number, dsp: number];

/** Round figures of the size that Vitis HLS reports for its default cores. Integer operators are for 32 bits. */
const COSTS: Record<OperatorKind, Cost> = {
  add: [0, 39, 0, 0],
  compare: [0, 20, 0, 0],
  logic: [0, 32, 0, 0],
  select: [0, 32, 0, 0],
  shift: [0, 100, 0, 0],
  multiply: [2, 50, 165, 3],
  divide: [35, 1740, 2280, 0],
  floatAdd32: [5, 220, 230, 2],
  floatMultiply32: [3, 135, 130, 3],
  floatDivide32: [12, 800, 560, 0],
  floatConvert32: [4, 300, 230, 0],
  elementary32: [14, 900, 480, 7],
  floatAdd64: [5, 700, 450, 3],
  floatMultiply64: [5, 200, 310, 8],
  floatDivide64: [30, 3250, 3200, 0],
  floatConvert64: [4, 420, 290, 0],
  elementary64: [21, 2400, 1400, 26],
};

const DELAYS_PS: Partial<Record<OperatorKind, number>> = {
  add: 1000,
  compare: 900,
  logic: 300,
  select: 400,
  shift: 1200,
};

export type Logic = Omit<FpgaResources, 'bram'>;

function implement({ kind, bits, count }: OperatorUse, operandBits: number): Timing & Logic {
  const [cycles, lut, ff, dsp] = COSTS[kind];
  const size =
    count * (/\d$/.test(kind) ? 1 : (bits / 32) ** (kind === 'multiply' || kind === 'divide' ? 2 : 1));
  const delayPs = Math.min(PERIOD_PS, count * (DELAYS_PS[kind] ?? 0));
  const resource = cycles > 0 ? `${kind} ${bits} ${count}` : undefined;
  return {
    cycles: count * cycles,
    delayPs,
    occupancy: 1,
    resource,
    lut: lut * size,
    ff: ff * size,
    dsp: kind === 'multiply' && operandBits <= DSP_BITS ? count : Math.ceil(dsp * size),
  };
}

export const latencyOf = (kind: OperatorKind): number => Math.max(1, COSTS[kind][0]);

export interface FpgaSchedule {
  depth: number;
  /** The cycles that one pass must wait for the one before; 0 if it need not. */
  recurrence: number;
  logic: Logic;
}

/** Schedules a loop's graph on FPGA operators, with as many memory ports as it wants. */
export function scheduleOnFpga(graph: DataflowGraph, isPipelined: boolean): FpgaSchedule {
  const operators = operatorUses(graph).map(
    (use, node) => use && implement(use, bitsOf(graph.nodes[node].operandType ?? 'i32')),
  );
  const timings = graph.nodes.map(
    ({ access }, node) =>
      operators[node] ?? { cycles: Number(access !== undefined), delayPs: 0, occupancy: 1 },
  );
  const problem = { graph, timings, periodPs: PERIOD_PS, limits: new Map<string, number>() };
  const pipeline = isPipelined ? moduloSchedule(problem) : undefined;
  const schedule = pipeline ?? listSchedule(problem);
  const spare = new Map(schedule.units);
  const parts = operators.map((operator, node): Logic => {
    if (!operator?.resource) return operator ?? { lut: 0, ff: 0, dsp: 0 };
    const left = spare.get(operator.resource) ?? 0;
    spare.set(operator.resource, left - 1);
    // An operation that takes its turn on a unit adds an input to that unit's multiplexers.
    return left > 0 ? operator : { lut: bitsOf(graph.nodes[node].type), ff: 0, dsp: 0 };
  });
  const registers = registerBits(
    graph,
    schedule,
    PERIOD_PS,
    pipeline?.initiationInterval ?? Math.max(1, schedule.length),
    isPipelined,
  );
  const total = (key: keyof Logic): number => sum(parts, (part) => part[key]);
  const recurrence =
    pipeline && graph.edges.some(({ distance }) => distance > 0) ? pipeline.recurrenceBound : 0;
  return {
    depth: schedule.length,
    recurrence,
    logic: { lut: total('lut'), ff: total('ff') + registers, dsp: total('dsp') },
  };
}
