import { describe, expect, it } from 'vitest';
import { constraintsOf, type DataBlock, kilobytesFor } from '../model/memory-system';
import { readCoreGraph } from './core-graph/read';

const HEAD = `format: paretoscope-core-graph
cores: [{ name: cpu, role: master }, { name: a }, { name: 007 }]
links: [{ source: cpu, target: a, mbps: 10 }, { source: cpu, target: 007, mbps: 20 }]
system:
`;
const read = (...lines: string[]) =>
  readCoreGraph([{ name: 'soc.yaml', content: HEAD + lines.map((line) => `  ${line}\n`).join('') }]).system!;

describe('the system section', () => {
  it('resolves names, and gives a path the links among its cores', () => {
    const system = read(
      'blocks: [{ core: a, kilobytes: 4 }, { core: 007, kilobytes: 8, after: [a] }]',
      'paths: [{ name: p, mbps: 20, cores: [cpu, 007] }]',
      'global: { clocksMhz: [100], bufferDepth: 2 }',
      'local: [{ cores: [a], clocksMhz: [33] }]',
    );
    expect(system.blocks[1]).toEqual({ core: 2, kilobytes: 8, after: [1], lifetime: null, readOnly: false });
    expect(system.paths).toEqual([{ name: 'p', mbps: 20, links: [1] }]);
    expect(constraintsOf(system, 1)).toMatchObject({ clocksMhz: [33], bufferDepth: 2 });
    expect(constraintsOf(system, 2)).toMatchObject({ clocksMhz: [100] });
  });

  it.each([
    ['blocks', '{ core: b, kilobytes: 4 }', 'there is no core b'],
    ['blocks', '{ core: a, kilobytes: -4 }', 'must be more than 0'],
    ['blocks', '{ core: a, kilobytes: 4, size: 1 }', 'size'],
    ['blocks', '{ core: cpu, kilobytes: 4 }', 'is a master'],
    ['blocks', '{ core: a, kilobytes: 4, after: [a] }', 'form a cycle'],
    ['blocks', '{ core: a, kilobytes: 4, after: [007] }', '007 is not a data block'],
    ['blocks', '{ core: a, kilobytes: 4, lifetime: [3, 1] }', 'ends before it starts'],
    ['blocks', '{ core: a, kilobytes: 1e9 }', 'no sram or dram that holds'],
    ['paths', '{ name: p, mbps: 1, cores: [a, 007] }', 'no link joins'],
    ['local', '{ cores: [cpu], bufferDepth: 1 }', 'is a master'],
    ['local', '{ cores: [a], arbitration: [lottery] }', 'round-robin'],
  ])('names the line of a fault in %s: %s', (list, entry, cause) => {
    expect(() => read(`${list}:`, `  - ${entry}`)).toThrow(new RegExp(`^soc.yaml:6:.*${cause}`));
  });
});

describe('the size of a memory', () => {
  const sizeOf = (...blocks: [number, DataBlock['lifetime']][]) =>
    kilobytesFor(
      blocks.map(([kilobytes, lifetime], core) => ({
        core,
        kilobytes,
        lifetime,
        after: [],
        readOnly: false,
      })),
    );

  it('is the sum for blocks that live together, and the larger for two that do not', () => {
    expect(sizeOf([10, [0, 2]], [6, [2, 3]])).toBe(16);
    expect(sizeOf([10, [0, 1]], [6, [2, 3]])).toBe(10);
    expect(sizeOf([10, [0, 1]], [6, [2, 3]], [4, [3, 4]], [1, null])).toBe(11);
  });
});
