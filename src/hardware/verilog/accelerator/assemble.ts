import { bitsOf } from '../../../model/opcode';
import { indicesOf, operationsIn, qualifiedRegionName } from '../../../model/program-queries';
import { cached } from '../../../search/collections';
import type { Synthesiser } from '../../accelerator/synthesis';
import type { Unit } from '../../accelerator/units';
import { bindGraph } from '../../merging/bind';
import type { Datapath } from '../../merging/datapath';
import { Circuit } from '../circuit';
import { Unsupported } from '../signal';
import { Bus } from './bus';
import type { Accelerator, BusRegister, Exit } from './context';
import { DatapathWriter } from './datapath';
import { type MemoryPort, Ports } from './ports';
import { RegionWriter } from './region';
import type { Bound } from './route';

/** A merged datapath, with the accelerator's region and the unit behind each of its routes. */
export interface MergedDatapath {
  datapath: Datapath;
  users: { region: number; unit: Unit }[];
}

/** An accelerator as its driver and its testbench see it. */
export interface Device extends Accelerator {
  /** Of its testbench and its driver. */
  name: string;
  /** The top module, and its place among that module's accelerators. */
  circuit: Circuit;
  index: number;
  ports: MemoryPort[];
  arguments: BusRegister[];
  results: BusRegister[];
  exits: Exit[];
}

/** One top module for accelerators that share datapaths, or for a single one. */
export function assemble(
  title: string,
  members: readonly (Accelerator & { name: string })[],
  merged: readonly MergedDatapath[],
  synthesiser: Synthesiser,
  library: Map<string, string>,
): Device[] {
  const listing = members.map(
    ({ kernel }, index) => `start[${index}]: ${qualifiedRegionName(kernel.program, kernel.region)}`,
  );
  const circuit = new Circuit(title, `Written by Paretoscope.\n${listing.join('\n')}`, library);
  const bus = new Bus(circuit, members.length);
  const ports = new Ports(circuit, synthesiser.memory);
  const writers = new Map<Datapath, DatapathWriter>();

  const regions = members.map((member, index) => {
    const prefix = members.length > 1 ? `a${index}_` : '';
    const boundOf = (unit: Unit, name: string): Bound => {
      const isThis = (user: MergedDatapath['users'][number]): boolean =>
        user.unit === unit && user.region === member.kernel.region;
      const shared = merged.find(({ users }) => users.some(isThis));
      const datapath = shared?.datapath ?? ownDatapath(member, unit, synthesiser);
      const [hint, summary] = shared
        ? [
            'merged_datapath',
            `A datapath that ${shared.users.length} blocks share. The active one's states steer its multiplexers.`,
          ]
        : [`${prefix}${name}_datapath`, `The operators and registers of ${name}.`];
      const writer = cached(
        writers,
        datapath,
        () => new DatapathWriter(circuit.part(hint, summary), datapath, ports),
      );
      return { unit, route: datapath.routes[shared?.users.findIndex(isThis) ?? 0], datapath: writer };
    };
    const region = new RegionWriter(member, { circuit, ports, bus, synthesiser }, prefix, boundOf);
    region.write(bus.starts(index));
    return region;
  });
  for (const writer of writers.values()) writer.finish();
  ports.finish();
  bus.finish([...regions.map(({ busy }) => busy.text), ports.writing.text]);
  return regions.map(({ arguments: given, results, exits }, index) => ({
    ...members[index],
    ...{ circuit, index, ports: ports.list, arguments: given, results, exits },
  }));
}

function ownDatapath({ estimate }: Accelerator, unit: Unit, synthesiser: Synthesiser): Datapath {
  const { synthesis } = estimate.units.find((each) => each.unit === unit) ?? estimate.units[0];
  return bindGraph(
    { ...synthesis, graph: unit.graph, operators: synthesiser.operatorsOf(unit.graph) },
    synthesiser.library,
  );
}

/** Why an accelerator cannot be written, as a phrase that follows its name. */
export function whyNotWritable(accelerator: Accelerator, synthesiser: Synthesiser): string | undefined {
  const { program, region, callees } = accelerator.kernel;
  const blocks = [
    ...program.regions[region].blocks,
    ...callees.flatMap((id) => indicesOf(program.functions[id].blocks)),
  ];
  for (const id of operationsIn(program, blocks)) {
    const { opcode, type, operandType, name, line } = program.operations[id];
    const odd = [type, operandType ?? type].find(
      (each) => !/^(i\d+|f32|f64|ptr|void)$/.test(each) || bitsOf(each) > 64,
    );
    if (odd) return `uses the type ${odd} (line ${line}), for which there is no Verilog`;
    // The model prices saturating sums and three-way comparisons as plain ones, which compute something else.
    if ((opcode === 'add' || opcode === 'sub') && operandType)
      return `needs ${name} (line ${line}), for which there is no Verilog operator`;
  }
  try {
    assemble('trial', [{ ...accelerator, name: 'trial' }], [], synthesiser, new Map());
    return undefined;
  } catch (error) {
    if (error instanceof Unsupported) return error.message;
    throw error;
  }
}
