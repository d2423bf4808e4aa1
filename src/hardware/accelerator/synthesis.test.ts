import { expect, it } from 'vitest';
import type { Program } from '../../model/program';
import { DEFAULT_TECHNOLOGY } from '../../model/technology';
import { GraphBuilder } from '../dataflow/graph-builder';
import { OperatorLibrary } from '../operators';
import { Synthesiser } from './synthesis';

it('pays for enough dividers to start a division in every interval', () => {
  const builder = new GraphBuilder();
  const input = () => builder.add({ opcode: 'input', type: 'i32' });
  builder.output(builder.add({ opcode: 'udiv', type: 'i32' }, [input(), input()]));
  const graph = builder.finish();
  const synthesiser = new Synthesiser(
    {} as Program,
    new OperatorLibrary(DEFAULT_TECHNOLOGY, 500),
    {} as never,
  );
  const divider = synthesiser.operatorsOf(graph).find((operator) => operator?.resource)!;
  expect(divider.occupancy).toBeGreaterThan(2);

  for (const leastCycles of [1, 2, divider.occupancy]) {
    const { interval, operatorsUm2 } = synthesiser.synthesise(
      { kind: 'pipeline', block: 0, graph, unroll: 1, lanes: null, starts: 1, passes: 100, leastCycles },
      () => ({ kind: 'coupled' }),
    );
    expect(interval).toBe(leastCycles);
    expect(operatorsUm2).toBeCloseTo(Math.ceil(divider.occupancy / interval) * divider.areaUm2);
  }
});
