import { existsSync } from 'node:fs';
import { readSourceFile } from '../cli/read-files';
import { readLiberty } from '../formats/liberty';
import { synthesise, type Yosys } from '../hardware/verilog/synthesis/yosys';
import { writeHardware } from '../hardware/verilog/accelerator/export';
import { sum } from '../search/collections';
import type { AcceleratorProblem, Design } from '../studies/accelerators/design';
import { evaluate } from '../studies/accelerators/evaluate';
import { hardwareOf } from '../studies/accelerators/hardware';

/** From Debian's qflow-tech-osu018. */
const OSU018 = '/usr/share/qflow/tech/osu018/osu018_stdcells.lib';

export const hasOsu018 = existsSync(OSU018);

export const readOsu018 = () => readLiberty(readSourceFile(OSU018));

/** Slow enough for the smallest single-precision operators in those cells. */
export const OSU018_CLOCK_MHZ = 40;

/** The area, without scratchpads, of a design that is one module: by the model, and by Yosys. */
export async function logicAreas(yosys: Yosys, problem: AcceleratorProblem, design: Design) {
  const hardware = hardwareOf(problem, design);
  const { files, devices } = writeHardware(hardware);
  const verilog = files.flatMap(({ name, content }) => (name.endsWith('.v') ? content : [])).join('\n');
  const top = devices[0].circuit.name;
  const [found] = await synthesise(yosys, readOsu018(), { verilog, tops: [top], leftOut: '*_scratchpad*' });
  const scratchpads = sum(hardware.accelerators, ({ estimate }) => estimate.area.scratchpads);
  return {
    estimated: evaluate(problem, design).metrics!.area - scratchpads,
    measured: found.get(top)!.areaUm2,
  };
}
