import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { loadYosys } from '../../cli/yosys';
import { characterize } from '../../hardware/verilog/synthesis/characterize';
import { exampleInput, problemOf } from '../../testing/problems';
import { loopLabelled } from '../../testing/programs';
import { hasOsu018, logicAreas, OSU018_CLOCK_MHZ, readOsu018 } from '../../testing/synthesis';
import { itWith } from '../../testing/tools';
import type { ProgramInput } from '../program-input';
import type { AcceleratorProblem } from './design';
import { accelerators } from './study';

const itWithYosys = itWith(
  hasOsu018 && existsSync('node_modules/@yowasp/yosys'),
  'Yosys or no qflow-tech-osu018',
);

itWithYosys('with a characterised library, estimates the area that Yosys finds', async () => {
  const yosys = await loadYosys();
  const technology = await characterize(yosys, readOsu018(), {
    kinds: ['add', 'compare', 'logic', 'select'],
    mappings: ['small'],
  });
  // The library's flip-flop is 96 µm², and its multiplexer 48.
  expect(technology.registerUm2PerBit).toBeGreaterThanOrEqual(96 + 48);
  expect(technology.registerUm2PerBit).toBeLessThan(2 * 96);

  const input = { ...((await exampleInput(accelerators, 'cipher')) as ProgramInput), technology };
  const problem = problemOf(accelerators, input, {
    acceleratorClock: OSU018_CLOCK_MHZ,
  }) as unknown as AcceleratorProblem;
  const { id: loop, region } = loopLabelled(input.program, 'lookup');
  const design = {
    accelerators: [{ region, loops: [{ loop, unroll: 1, pipeline: true }], decoupled: [], scratchpads: [] }],
  };
  const { estimated, measured } = await logicAreas(yosys, problem, design);
  expect(Math.abs(estimated / measured - 1)).toBeLessThan(0.3);
});
