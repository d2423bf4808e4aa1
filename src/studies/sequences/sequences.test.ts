import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runsOf } from '../../model/instruction-runs';
import { range, sum } from '../../search/collections';
import { corpusPath, itWithCorpus } from '../../testing/corpus';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import type { InstructionsInput } from '../instructions-input';
import { Concatenation } from './algorithm-one';
import { type Design, sequenceKey } from './design';
import { usageOf } from './evaluate';
import { sequences as study } from './study';
import { ExecutionTrees, mine, scoreOf } from './trees';

const read = (text: string) => study.input.read(sourcesOfText({ 's.json': text }), services);
const plain = (opcodes: string, count: number) => ({
  place: opcodes,
  count,
  steps: opcodes.split(' ').map((opcode) => ({
    opcode,
    kind: opcode === 'BEQ' ? ('guard' as const) : ('plain' as const),
    after: [],
  })),
});
const rules = { mayPass: () => true, mayEnd: () => true, variants: 2 };

it('Example 1: a loop of 8 instructions that runs 100 times scores 800', () => {
  const opcodes = 'A B C D E F G H BNE'.split(' ');
  const loop = opcodes.map((opcode, at) => ({
    ...{ opcode, place: '', reads: [], writes: [], count: 100 },
    ...(at < 8 ? { next: at + 1 } : { next: null, effect: 'branch' as const }),
  }));
  const [best] = mine(new ExecutionTrees(runsOf(loop), 24), 'default', rules);
  expect([best.instructions.length, scoreOf(best.node)]).toEqual([8, 800]);
});

it("Examples 2 and 3: each mode gives the paper's sequences", () => {
  const runs = [
    ...[plain('ADD SUB SUB ADD', 90), plain('ADD SUB SUB ADD BEQ MUL', 9), plain('ADD SUB SUB ADD REM', 8)],
    ...[plain('ADD SUB MUL ADD MUL', 7), plain('ADD SUB SUB DIV', 6), plain('ADD SUB SUB SLL', 1)],
  ];
  const of = (mode: 'default' | 'subsequence' | 'variant') =>
    mine(new ExecutionTrees(runs, 24), mode, rules)
      .map(({ instructions }) => instructions.join(' '))
      .filter((text) => text.startsWith('ADD SUB'));
  expect(of('default')).toEqual(['ADD SUB SUB ADD']);
  expect(of('subsequence').slice(1)).toEqual(['ADD SUB SUB ADD BEQ MUL', 'ADD SUB SUB ADD REM']);
  expect(of('variant').slice(1)).toEqual(['ADD SUB MUL ADD MUL', 'ADD SUB SUB DIV']);
});

// The figure's arrows are rebuilt from the text.
it('Example 4: taking dependent instructions first gives the shortest sequence', () => {
  const merged = (followsDependences: boolean) => {
    const vector = new Concatenation();
    vector.add({ instructions: [...'CABAD'], dependences: [[], [], [], [], [2]] });
    vector.add({ instructions: [...'AB'], dependences: [[], [0]] }, followsDependences);
    return vector.design().merged;
  };
  expect(merged(true)).toHaveLength(5);
  expect(merged(false)).toHaveLength(6);
});

itWithCorpus("Opt-Seq's test file merges into its 8 instructions", async () => {
  const input = await read(readFileSync(corpusPath('sequences/test.json'), 'utf8'));
  const [paper, best] = [await solved(study, input, { method: 'paper' }), await solved(study, input)];
  expect((paper.points.at(-1)!.design as Design).merged.toSorted()).toEqual(
    'SUB ADD XOR DIV XOR SUB DIV OR'.split(' ').sort(),
  );
  expect(best.points.at(-1)!.metrics).toEqual({ length: 8, coverage: 100 });
});

it('every merged sequence computes what its sequences compute, and coverage is that of the best disjoint calls', async () => {
  const register = fc.integer({ min: 0, max: 3 });
  const block = fc.array(fc.tuple(fc.constantFrom('ADD', 'SUB', 'MUL'), register, register, register), {
    minLength: 2,
    maxLength: 7,
  });
  const execute = (code: [string, number, number, number][]) =>
    code.reduce(
      (values, [opcode, to, a, b]) => values.with(to, `${opcode}(${values[a]},${values[b]})`),
      [...'abcd'],
    );
  await fc.assert(
    fc.asyncProperty(fc.array(block, { minLength: 2, maxLength: 4 }), async (blocks) => {
      const runs = blocks.flatMap((code, index) =>
        runsOf(
          code.map(([opcode, to, a, b], at) => ({
            opcode,
            place: '',
            reads: [a, b],
            writes: [to],
            count: index + 1,
            next: at + 1 < code.length ? at + 1 : null,
          })),
        ),
      );
      const input: InstructionsInput = { runs, warnings: [] };
      for (const { design, metrics } of (await solved(study, input, { shortest: 2 })).points) {
        const { sequences } = design as Design;
        const mostFrom = (code: (typeof blocks)[number]): number =>
          code.length === 0
            ? 0
            : Math.max(
                mostFrom(code.slice(1)),
                ...sequences.map(({ instructions, slots }) => {
                  if (!instructions.every((opcode, at) => code[at]?.[0] === opcode)) return 0;
                  const reordered = range(slots.length).sort((a, b) => slots[a] - slots[b]);
                  expect(execute(reordered.map((at) => code[at]))).toEqual(
                    execute(code.slice(0, slots.length)),
                  );
                  return slots.length + mostFrom(code.slice(slots.length));
                }),
              );
        const weighted = (valueOf: typeof mostFrom) =>
          sum(blocks.keys(), (index) => (index + 1) * valueOf(blocks[index]));
        expect(metrics.coverage).toBeCloseTo(
          (100 * weighted(mostFrom)) / weighted(({ length }) => length),
          9,
        );
      }
    }),
    { numRuns: 30 },
  );
});

it('honours choices, and refuses slots that break a dependence', async () => {
  const input = await exampleInput(study, 'three-sequences');
  const key = sequenceKey(['AND', 'ADD', 'ADD']);
  for (const method of ['paper', 'best']) {
    const holds = async (choices: object) =>
      (await solved(study, input, { method }, choices)).points.map(({ design }) =>
        (design as Design).sequences.some(({ instructions }) => sequenceKey(instructions) === key),
      );
    expect(new Set(await holds({ forced: [key] }))).toEqual(new Set([true]));
    expect(new Set(await holds({ forbidden: [key] }))).toEqual(new Set([false]));
  }
  const backwards = {
    merged: ['ADD', 'AND', 'ADD'],
    sequences: [{ instructions: ['AND', 'ADD', 'ADD'], slots: [1, 0, 2] }],
  };
  expect((await study.load()).evaluate(problemOf(study, input), backwards)).toMatchObject({
    violations: [expect.stringMatching(/dependences/)],
  });
});

it('best lists no sequence that is never called', async () => {
  const input = (await exampleInput(study, 'checksums')) as InstructionsInput;
  const { points } = await solved(study, input);
  const calls = points.flatMap(({ design }) =>
    usageOf(input.runs, design as Design).map((each) => each.calls),
  );
  expect(Math.min(...calls)).toBeGreaterThan(0);
});

it('names a dependence that points before its sequence', async () => {
  await expect(
    read('{"s": [\n{"instruction": "ADD", "weight": 1, "dependencies_true": [1]}]}'),
  ).rejects.toThrow(/s.json:2.*ADD depends/);
});
