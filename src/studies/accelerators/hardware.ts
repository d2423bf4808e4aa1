import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { kernelOf } from '../../hardware/accelerator/kernel';
import type { SelectedHardware } from '../../hardware/verilog/accelerator/export';
import { platformOf } from '../program-platform';
import type { AcceleratorProblem, Design } from './design';
import { mergedHardwareOf } from './merged-hardware';

/** A legal design's schedules and bindings: the very ones that `evaluate` prices. */
export function hardwareOf(problem: AcceleratorProblem, design: Design): SelectedHardware {
  const platform = platformOf(problem);
  const sharing = mergedHardwareOf(problem, design);
  return {
    platform,
    accelerators: design.accelerators.map((configuration) => {
      const kernel = kernelOf(platform.time, configuration.region);
      return { kernel, configuration, estimate: estimateAccelerator(kernel, configuration, platform) };
    }),
    merged: ('datapaths' in sharing ? sharing.datapaths : []).map(({ datapath, pieces }) => ({
      datapath,
      users: pieces.map(({ place, unit }) => ({ region: place.region, unit })),
    })),
  };
}
