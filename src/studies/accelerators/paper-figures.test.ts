import { beforeAll, describe, expect, it } from 'vitest';
import type { Configuration } from '../../hardware/accelerator/configuration';
import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { kernelOf } from '../../hardware/accelerator/kernel';
import { exampleInput, problemOf } from '../../testing/problems';
import { loopLabelled } from '../../testing/programs';
import type { ProgramInput } from '../program-input';
import type { AcceleratorProblem } from './design';
import { platformOf } from '../program-platform';
import { accelerators } from './study';

const [N, M] = [64, 96];
let input: ProgramInput;
beforeAll(async () => void (input = (await exampleInput(accelerators, 'dot-product')) as ProgramInput));

describe('Figure 2', () => {
  it('has dot_product inside outer, under func1, under the root', () => {
    const { regions, functions } = input.program;
    const outer = regions[regions[loopLabelled(input.program, 'dot_product').region].parent!];
    const owner = regions[outer.parent!];
    expect([outer.label, functions[owner.function].name, owner.parent]).toEqual(['outer', 'func1', 0]);
  });

  it('carries z[i] from its store to its load, in the inner loop only', () => {
    const { dependences } = loopLabelled(input.program, 'dot_product');
    expect(dependences.filter(({ kind }) => kind === 'flow')).toMatchObject([
      { name: 'z', distance: 1, evidence: 'affine' },
    ]);
    expect(new Set(dependences.map(({ name }) => name))).toEqual(new Set(['z']));
    expect(loopLabelled(input.program, 'outer').dependences).toEqual([]);
  });

  it('finds four streams, with footprints M for A and B and 1 for z', () => {
    const found = loopLabelled(input.program, 'dot_product').accesses.map(
      ({ kind, array, pattern, footprint }) => [kind, array, pattern, footprint],
    );
    expect(found).toEqual([
      ['load', 'A', 'stream', M],
      ['load', 'B', 'stream', M],
      ['load', 'z', 'stream', 1],
      ['store', 'z', 'stream', 1],
    ]);
  });
});

// A coupled load takes 3 cycles; a multiplication, an addition, a store and any other load take 1.
describe('Figure 4, y[i] = k * x[i] + b', () => {
  function estimate(
    setting: { unroll: number; pipeline: boolean },
    interfaces: 'coupled' | 'decoupled' | 'scratchpad',
  ) {
    const technology = structuredClone(input.technology);
    technology.operators.floatAdd32.stages = technology.operators.floatMultiply32.stages = 1;
    const platform = platformOf(
      problemOf(accelerators, { ...input, technology } as ProgramInput, {
        memoryLatency: 3,
      }) as unknown as AcceleratorProblem,
    );
    const { id: loop, region } = loopLabelled(input.program, 'linear');
    const kernel = kernelOf(platform.time, region);
    const configuration: Configuration = {
      region,
      loops: [{ loop, ...setting }],
      decoupled: interfaces === 'decoupled' ? kernel.accesses : [],
      scratchpads:
        interfaces === 'scratchpad'
          ? kernel.arrays.map(({ id }) => ({ array: id, banks: setting.unroll }))
          : [],
    };
    const { computeCycles, units } = estimateAccelerator(kernel, configuration, platform);
    return { cycles: computeCycles / kernel.entries, interval: units[0].synthesis.interval };
  }

  it('takes 6N cycles coupled and 4N decoupled, in sequence', () => {
    expect(estimate({ unroll: 1, pipeline: false }, 'coupled').cycles).toBe(6 * N);
    expect(estimate({ unroll: 1, pipeline: false }, 'decoupled').cycles).toBe(4 * N);
  });

  it('has an initiation interval of 3 coupled and 1 decoupled', () => {
    expect(estimate({ unroll: 1, pipeline: true }, 'coupled')).toEqual({
      interval: 3,
      cycles: 3 * (N - 1) + 6,
    });
    expect(estimate({ unroll: 1, pipeline: true }, 'decoupled')).toEqual({ interval: 1, cycles: N - 1 + 4 });
  });

  it('takes 9N/2 coupled and 4N/2 with scratchpads, unrolled by 2', () => {
    expect(estimate({ unroll: 2, pipeline: false }, 'coupled').cycles).toBe((9 * N) / 2);
    expect(estimate({ unroll: 2, pipeline: false }, 'scratchpad').cycles).toBe((4 * N) / 2);
  });
});
