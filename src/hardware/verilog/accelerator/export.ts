import { InputError } from '../../../model/input-error';
import type { Program } from '../../../model/program';
import { qualifiedRegionName } from '../../../model/program-queries';
import { formatCount } from '../../../model/quantity';
import type { FileSet, SourceFile, Sources } from '../../../model/source-file';
import { groupBy } from '../../../search/collections';
import { DisjointSets } from '../../../search/graph';
import type { Platform } from '../../accelerator/estimate';
import { captureInvocations } from '../capture/capture';
import type { Invocation } from '../capture/recorder';
import { namesApart } from '../circuit';
import { libraryFiles, withReadme } from '../files';
import { identifier, Unsupported } from '../signal';
import { assemble, type Device, type MergedDatapath, whyNotWritable } from './assemble';
import type { Accelerator } from './context';
import { headerOf } from './header';
import { captureRequestOf, testbenchOf } from './testbench';

/** An invocation that takes the CPU longer would take minutes to capture and days to simulate. */
const MOST_CAPTURED_CYCLES = 1e9;

export interface SelectedHardware {
  accelerators: Accelerator[];
  merged: MergedDatapath[];
  platform: Platform;
}

/** All of an export but its testbenches. */
export interface WrittenHardware extends FileSet {
  devices: Device[];
  platform: Platform;
}

const describe = ({ kernel }: Accelerator): string => qualifiedRegionName(kernel.program, kernel.region);

function titleOf({ regions, functions }: Program, region: number): string {
  const { function: owner, kind, label, line } = regions[region];
  return identifier(`${functions[owner].name} ${kind} ${label ?? `line${line}`}`);
}

export function writeHardware({ accelerators, merged, platform }: SelectedHardware): WrittenHardware {
  const { synthesiser } = platform;
  const warnings: string[] = [];
  const unique = namesApart();
  const members = accelerators.flatMap((accelerator) => {
    const obstacle = whyNotWritable(accelerator, synthesiser);
    if (obstacle) warnings.push(`${describe(accelerator)} is left out: it ${obstacle}`);
    return obstacle
      ? []
      : { ...accelerator, name: unique(titleOf(accelerator.kernel.program, accelerator.kernel.region)) };
  });
  const sharing = new DisjointSets(members.length);
  for (const { users } of merged) {
    const owners = users
      .map(({ region }) => members.findIndex(({ kernel }) => kernel.region === region))
      .filter((at) => at >= 0);
    for (const owner of owners) sharing.join(owners[0], owner);
  }
  const library = new Map<string, string>();
  const circuits = [...groupBy(members, (member) => sharing.find(members.indexOf(member))).values()].map(
    (group) =>
      assemble(
        group.length > 1 ? unique('merged_accelerator') : group[0].name,
        group,
        merged,
        synthesiser,
        library,
      ),
  );
  const devices = circuits.flat();
  const files = [
    ...circuits.map(([{ circuit }]) => ({ name: `${circuit.name}.v`, content: circuit.write() })),
    ...libraryFiles(library),
    { name: 'accelerators.h', content: headerOf(devices) },
  ];
  return { devices, platform, files, warnings };
}

/** Adds the testbenches to each of several designs for one program, from a single further run of it. */
export async function withTestbenches(
  designs: readonly WrittenHardware[],
  sources: Sources,
): Promise<FileSet[]> {
  const captured = designs
    .flatMap(({ devices }) => devices)
    .filter(({ kernel }) => kernel.softwareCycles / kernel.entries <= MOST_CAPTURED_CYCLES);
  const runs: Invocation[][] =
    captured.length > 0
      ? await captureInvocations(sources, captured[0].kernel.program, captured.map(captureRequestOf))
      : [];
  return designs.map(({ devices, platform, files, warnings: earlier }) => {
    const warnings = [...earlier];
    const testbenches = devices.flatMap((device): SourceFile[] => {
      try {
        if (!captured.includes(device))
          throw new Unsupported(
            'has no testbench, since one invocation is too long to simulate; use a smaller data set',
          );
        return testbenchOf(device, runs[captured.indexOf(device)], platform);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        warnings.push(`${describe(device)} ${error.message}`);
        return [];
      }
    });
    const { library, memory } = platform.synthesiser;
    const lines = [
      `${formatCount(devices.length, 'accelerator')} written by Paretoscope, scheduled for a period of ${library.periodPs} ps and a memory latency of ${formatCount(memory.latency, 'cycle')}.`,
      'The manual describes the ports in docs/verilog.md. accelerators.h has the drivers.',
      '',
      ...devices.map(
        (device) => `  ${describe(device)}: module ${device.circuit.name}, driver ${device.name}_run`,
      ),
      ...warnings.map((warning) => `  ${warning}`),
    ];
    return { files: withReadme([...files, ...testbenches], lines), warnings };
  });
}

/** Verilog, testbenches and drivers for a design's accelerators. */
export async function exportAccelerators(selected: SelectedHardware, sources: Sources): Promise<FileSet> {
  if (selected.accelerators.length === 0)
    throw new InputError('this design has no accelerator; raise the budget');
  const written = writeHardware(selected);
  if (written.devices.length === 0)
    throw new InputError(written.warnings.map((message) => ({ severity: 'error', message })));
  return (await withTestbenches([written], sources))[0];
}
