import { bitsOf } from '../../../model/opcode';
import { range } from '../../../search/collections';
import type { Estimate } from '../../accelerator/estimate';
import { heldAccesses } from '../../dataflow/program-graphs';
import { traitsOf } from '../../loop-traits';
import { allOf, when } from '../signal';
import { Connector, type Surroundings } from './connect';
import { assigning, type FlatLoop } from './flat-loop';
import type { GraphValues } from './graph-values';
import { type Bound, RouteReader } from './route';
import { Sequencer } from './sequencer';
import type { Assignment } from './walk';

/** States that the controller goes through once each time, as opposed to a loop's. */
export interface Piece {
  sequencer: Sequencer;
  /** Statements for its cycles. */
  steps: string[];
  /** What it leaves in the controller's variables as it ends. */
  leaves: Assignment[];
}

/** A block's states, with its nodes connected and its results taken as soon as each is there. */
export function blockPiece(
  around: Surroundings,
  bound: Bound,
  graph: GraphValues,
  sequencer: Sequencer,
): Piece {
  const reader = new RouteReader(around.context, bound, graph, sequencer, around.memory);
  new Connector(around, bound, reader).connect();
  const piece: Piece = { sequencer, steps: [], leaves: [] };
  for (const { variable, node } of graph.extraction.results) {
    const cycle = reader.earliest(node);
    const assignment: Assignment = [around.values.register(variable), reader.read(node, cycle)];
    if (cycle === sequencer.length - 1) piece.leaves.push(assignment);
    else piece.steps.push(when(sequencer.at(cycle), assigning([assignment])));
  }
  return piece;
}

/** The loads before a loop, or the stores after it, of the addresses that it holds in registers. */
export function heldPiece(
  around: Surroundings,
  flat: FlatLoop,
  { unit, synthesis }: Estimate['units'][number],
): Piece {
  const { context, values, memory } = around;
  const kind = unit.graph.nodes[0].opcode === 'load' ? 'load' : 'store';
  const sequencer = new Sequencer(values.part, `${flat.sequencer.title}_${kind}s`, synthesis.interval);
  const steps = heldAccesses(context.program, flat.loop, kind, unit.lanes).flatMap(
    ({ held, access, lane, isShared }, node) => {
      const cycle = Math.floor(synthesis.schedule.startPs[node] / context.synthesiser.library.periodPs);
      const use = {
        access,
        sequencer,
        cycle,
        address: values.address(access, { name: values.part.name, lane }),
      };
      if (kind === 'store') {
        memory.store(
          use,
          values.register({ held, lane }),
          allOf(around.laneRuns(unit.block, lane), flat.wasWritten(held, lane)),
        );
        return [];
      }
      const loaded = memory.load(use, bitsOf(unit.graph.nodes[node].type));
      const lanes = isShared ? range(unit.lanes?.count ?? 1) : [lane];
      return when(
        sequencer.at(memory.arrivalOf(access, cycle)),
        assigning(lanes.map((each) => [values.register({ held, lane: each }), loaded])),
      );
    },
  );
  return { sequencer, steps, leaves: [] };
}

/** A dataflow unit hands what is to be stored, and any address that it works out, back to the CPU. */
export function handMemoryToCpu(
  { extraction, operands }: GraphValues,
  isGiven: (id: number) => boolean,
): void {
  const { results, effects } = extraction;
  for (const [node, { operation }] of effects) {
    operation.operands.slice(operation.operands.length - operands[node].length).forEach((operand, port) => {
      if (typeof operand === 'number')
        extraction.addResult(operand, { lane: 0, copy: 0 }, operands[node][port]);
    });
  }
  const wanted = new Map(
    results.flatMap((result) =>
      'operation' in result.variable && !isGiven(result.variable.operation)
        ? [[result.variable.operation, result]]
        : [],
    ),
  );
  results.splice(0, results.length, ...wanted.values());
}

/** Whether a block's result is read only on the way out of the block, and so needs no flip-flop. */
export function diesAtEdge({ context, values }: Surroundings, id: number): boolean {
  const { operations } = context.program;
  const { block } = operations[id];
  return traitsOf(context.program)
    .usersOf(id)
    .every((user) => {
      const { opcode, operands, incoming = [], addressOnly } = operations[user];
      if (values.isGiven(user)) return false;
      if (opcode === 'phi') return operands.every((operand, at) => operand !== id || incoming[at] === block);
      return operations[user].block === block && !addressOnly;
    });
}
