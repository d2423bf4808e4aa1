import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import type { Core } from '../../model/core-graph';
import type { SourceFile } from '../../model/source-file';
import { filesOf, SAMPLES } from '../testing/files';
import { editCoreGraph, type GraphEdit } from './edit';
import { readCoreGraph } from './read';

const SOC = `# The top comment
cores:
  - { name: cpu, role: master }
  # Memories
  - { name: ram, role: memory }
  - { name: 007, role: memory } # the boot ROM
links:
  - { source: cpu, target: ram, mbps: 1.4 Gbps }
  - { source: cpu, target: 007, mbps: 5 }
system:
  widthBits: 32 # as on the board
  blocks:
    - { core: ram, kilobytes: 8 }
    - { core: "007", kilobytes: 4, after: [ram] }
  local:
    - { cores: [ram], bufferDepth: 2 }
  paths:
    - { name: ram, mbps: 100, cores: [cpu, ram] }
    - { name: boot, mbps: 1, cores: [cpu, ram, "007"] }
`;

function edited(content: string, edit: GraphEdit) {
  const { files, remarks } = editCoreGraph([{ name: 'soc.yaml', content }], edit);
  return { text: files[0].content as string, data: parse(files[0].content as string), remarks };
}

/** The graph by names, which the test edits on its own. */
function modelOf(files: SourceFile[]) {
  const { cores, links } = readCoreGraph(files).graph;
  return {
    cores,
    links: links.map(({ source, target, mbps }) => ({
      source: cores[source].name,
      target: cores[target].name,
      mbps,
    })),
  };
}

describe('editing a core graph', () => {
  it('renames a core in the links and the system section, and keeps comments and units', () => {
    const { text, data, remarks } = edited(SOC, {
      kind: 'changeCore',
      name: 'ram',
      changes: { name: 'DDR: 0' },
    });
    expect(data.links[0]).toEqual({ source: 'cpu', target: 'DDR: 0', mbps: '1.4 Gbps' });
    expect(data.system.blocks).toMatchObject([{ core: 'DDR: 0' }, { core: '007', after: ['DDR: 0'] }]);
    expect(data.system.paths[0]).toEqual({ name: 'ram', mbps: 100, cores: ['cpu', 'DDR: 0'] });
    expect(text.match(/#.*/g)).toEqual(SOC.match(/#.*/g));
    expect(remarks).toEqual([]);
  });

  it('takes a deleted core out of the system section, and says what went', () => {
    const { text, data, remarks } = edited(SOC, { kind: 'removeCore', name: 'ram' });
    expect(data.system).toEqual({
      widthBits: 32,
      blocks: [{ core: '007', kilobytes: 4, after: [] }],
      local: [],
      paths: [{ name: 'boot', mbps: 1, cores: ['cpu', '007'] }],
    });
    expect(text.match(/#.*/g)).toEqual(SOC.match(/#.*/g));
    expect(remarks.join(' ')).toMatch(/\(blocks, local, paths\).*constraint set.*The path ram/);
  });

  it('refuses an edit after which the graph would not read', () => {
    expect(() => edited(SOC, { kind: 'changeCore', name: 'ram', changes: { name: 'cpu' } })).toThrow(
      'two cores named "cpu"',
    );
  });

  it('converts another format, and says so', () => {
    const { files, remarks } = editCoreGraph(filesOf(SAMPLES.mcnc), { kind: 'removeCore', name: 'c' });
    expect(files.map(({ name }) => name)).toEqual(['a.yaml']);
    expect(files[0].content).toContain('assumed to carry 10 Mbps');
    expect(remarks).toEqual(['a.block was converted to a.yaml for editing. Undo brings it back.']);
  });

  it('gives, in every format, the graph that the same edits give on plain lists', () => {
    const shared = {
      'a.yaml':
        'cores:\n- &a {name: &n a, width: &w 5}\n- {<<: *a, name: b, height: *w}\nlinks:\n- {source: *n, target: b}',
    };
    const step = fc.record({
      kind: fc.nat(5),
      one: fc.nat(9),
      other: fc.nat(9),
      name: fc.constantFrom('007', '1.10', 'true', 'null', 'a, b', '#x', '*y', '"é"', '<<'),
      amount: fc.integer({ min: 1, max: 9999 }),
    });
    const property = fc.property(
      fc.constantFrom(shared, ...Object.values(SAMPLES)),
      fc.array(step, { maxLength: 5 }),
      (sample, steps) => {
        let files = filesOf(sample);
        let { cores, links } = modelOf(files);
        for (const { kind, one, other, name, amount } of steps) {
          const [source, target] = [one, other].map((at) => cores[at % cores.length].name);
          const isNew = cores.every((core) => core.name !== name);
          const existing = links.find((link) => link.source === source && link.target === target);
          const changed = (changes: Partial<Core>): GraphEdit => {
            cores = cores.map((core) => (core.name === source ? { ...core, ...changes } : core));
            return { kind: 'changeCore', name: source, changes };
          };
          let edit: GraphEdit;
          if (kind === 0 && isNew) {
            edit = { kind: 'addCore', core: { name, role: 'both', widthUm: amount, heightUm: 1 } };
            cores = [...cores, edit.core];
          } else if (kind === 1 && isNew) {
            edit = changed({ name });
            const renamed = (end: string) => (end === source ? name : end);
            links = links.map((link) => ({
              ...link,
              source: renamed(link.source),
              target: renamed(link.target),
            }));
          } else if (kind === 2 && cores.length > 1) {
            edit = { kind: 'removeCore', name: source };
            cores = cores.filter((core) => core.name !== source);
            links = links.filter((link) => link.source !== source && link.target !== source);
          } else if (kind === 3 && source !== target) {
            edit = { kind: 'setLink', source, target, mbps: amount };
            const link = { source, target, mbps: amount };
            links = existing ? links.with(links.indexOf(existing), link) : [...links, link];
          } else if (kind === 4) {
            edit = { kind: 'removeLink', source, target };
            links = links.filter((link) => link !== existing);
          } else edit = changed({ widthUm: amount, role: 'memory' });
          files = editCoreGraph(files, edit).files;
          expect(modelOf(files)).toEqual({ cores, links });
        }
      },
    );
    fc.assert(property, { numRuns: 80 });
  });
});
