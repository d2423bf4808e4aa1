import { describe, expect, it } from 'vitest';
import { simulate } from '../testing/icarus';
import { exampleInput, exampleSources, problemOf, solved } from '../testing/problems';
import { itWithIcarus } from '../testing/tools';
import { requireStudy } from './registry';

async function hardwareOf(id: string, example: string, place: number) {
  const study = requireStudy(id);
  const input = await exampleInput(study, example);
  const { design } = (await solved(study, input, { method: 'paper' })).points.at(place)!;
  const hardware = await (
    await study.load()
  ).exportHardware!(problemOf(study, input), design, await exampleSources(study, example));
  return { ...hardware, design };
}

describe.each([
  ['sharing', 'voice-codec', -1],
  ['folding', 'iir-biquad', -1],
  ['datapath', 'euler-step', 0],
  ['rate-laws', 'two-inhibitions', -1],
] as const)('the netlist of %s', (id, example, place) => {
  itWithIcarus(
    'computes in Verilog what it does in its own simulator, and not with a wrong sign',
    async () => {
      const { files, warnings } = await hardwareOf(id, example, place);
      expect(warnings).toEqual([]);
      expect(simulate(files).map(({ output }) => output.slice(0, 4))).toEqual(['PASS']);
      const broken = files.map(({ name, content }) => ({
        name,
        content: String(content)
          .replace(/(add_out\w* = \S+) \+ /g, '$1 - ')
          .replace(/(subtracts = \S+) != /, '$1 == '),
      }));
      expect(simulate(broken)[0].output).toMatch(/^FAIL mode \d+, cycle \d+: .* and should be/);
    },
  );
});

itWithIcarus('a function with no operator is named, and gets pins', async () => {
  const { files, warnings } = await hardwareOf('folding', 'park-clarke', -1);
  expect(warnings).toEqual([expect.stringContaining('needs sin')]);
  expect(simulate(files)[0].output).toMatch(/^PASS/);
});

it("gives the AXI crossbar a bit for each of a matrix's connections, and each slave an address of its own", async () => {
  const { files, design } = await hardwareOf('bus-matrix', 'python', 0);
  const { clusters, localBuses } = design as Record<
    string,
    { master?: string; masters?: string[]; slaves: string[] }[]
  >;
  const buses = [...clusters, ...localBuses];
  const text = String(files[0].content);
  const rows = [...text.matchAll(/^ +\d+'b([01]+),? +\/\/ (.*)/gm)].reverse();
  rows.forEach(([, bits, master], port) => {
    expect([...bits].reverse()).toEqual(
      buses.map((bus) => ((bus.masters ?? [bus.master]).includes(master) ? '1' : '0')),
    );
    expect(text).toMatch(new RegExp(`Master_${master.replace(/\W+/g, '_')} = ${port};`));
  });
  expect(text).toContain(`NoSlvPorts: ${rows.length},\n    NoMstPorts: ${buses.length},`);
  const rules = [
    ...text.matchAll(/idx: 32'd(\d+), start_addr: 32'h(\w+), end_addr: 32'h(\w+)\},? +\/\/ (.*)/g),
  ].reverse();
  expect(rules.map(([, , start]) => start)).toEqual([
    '00000000',
    ...rules.slice(0, -1).map(([, , , end]) => end),
  ]);
  expect(
    rules.flatMap(([, port, , , names]) => names.split(', ').map((name) => `${name} ${port}`)).sort(),
  ).toEqual(buses.flatMap(({ slaves }, port) => slaves.map((name) => `${name} ${port}`)).sort());
});
