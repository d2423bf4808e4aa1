import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { interpret } from '../../hardware/dataflow/interpret';
import { isOperation, type NamedGraph, operationName } from '../../model/dataflow';
import { corpusFiles, corpusPath, itWithCorpus } from '../../testing/corpus';
import { dataflowAt } from '../../testing/dataflow';
import { recognisesDataflow } from './detect';
import { readDataflow } from './read';

const read = (name: string, content: string | Uint8Array) => readDataflow([{ name, content }]);
const graphOf = (name: string, content: string | Uint8Array) => read(name, content).graphs[0];
const operations = ({ nodes }: NamedGraph) => nodes.filter(isOperation).map(operationName).sort().join(' ');

/** The first output over some samples. An input that is given a list is zero after its end. */
function response(graph: NamedGraph, inputs: Record<string, number | number[]>, samples = 1) {
  const output = graph.nodes.findIndex(({ opcode }) => opcode === 'output');
  const valueOf = (node: number, _: unknown, pass: number) => {
    const given = inputs[graph.nodes[node].id];
    return Array.isArray(given) ? (given[pass] ?? 0) : given;
  };
  return interpret(graph, valueOf, samples).map((values) => Number(values[output]));
}

describe('DOT', () => {
  it('keeps names and operations as written, fills in missing operands, and lets surplus ones order', () => {
    const { graphs, warnings } = read(
      'g.dot',
      'digraph { s [label=SUB]; a [label=MUL]; b [label=div]; c [label=MemR]; a->s; b->s; c->s }',
    );
    const [graph] = graphs;
    expect(graph.nodes.filter(({ written }) => written).map(({ id, written }) => `${id} ${written}`)).toEqual(
      ['a MUL', 'b div', 'c MemR', 's SUB'],
    );
    expect(graph.edges.filter(({ port }) => port === null)).toHaveLength(1);
    expect(graph.edges.every(({ from, to }) => from < to)).toBe(true);
    expect(response(graph, { 'a.a': 3, 'a.b': 5, 'b.a': 8, 'b.b': 2, c: 0 })).toEqual([11]);
    expect(warnings[0].message).toMatch(/surplus/);
  });

  it('takes delays from edges and from nodes, and operands from ports', () => {
    const text =
      'digraph { x [label=input]; s [label="-"]; z [label=delay]; y [label=output]; z->s [port=1]; x->s; s->z [delay=1]; s->y }';
    expect(response(graphOf('g.dot', text), { x: [9, 8, 10, 10] }, 4)).toEqual([9, 8, 1, 2]);
  });
});

describe('formulas', () => {
  it('follows the precedence of arithmetic', () => {
    const graph = graphOf('f.txt', 'y = -a^2 + b/2*c - (a > b ? 1 : 2) +\n  max(a, b, 7)  # note');
    expect(response(graph, { a: 3, b: 4, c: 5 })).toEqual([-9 + 10 - 2 + 7]);
  });

  it('makes one graph of formulas that use each other, and marks coefficients', () => {
    const { graphs } = read('f.txt', 'w = S/Km\nv = V*w/(1 + w)\nhill(S; n, h) = S^n/(h^n + S^n)');
    expect(graphs.map((graph) => [graph.name, operations(graph)])).toEqual([
      ['v', 'add div div mul'],
      ['hill', 'add div pow pow'],
    ]);
    expect(
      graphs.map(({ nodes }) =>
        nodes
          .filter((node) => node.isCoefficient)
          .map(({ id }) => id)
          .sort(),
      ),
    ).toEqual([
      ['Km', 'V'],
      ['h', 'n'],
    ]);
  });

  it('gives each call of a function its own state', () => {
    const graph = graphOf('f.txt', 'total(x) = x + total[n-1]\ngraph twice weight 5\ny[n] = total(total(x))');
    expect([graph.name, graph.weight]).toEqual(['twice', 5]);
    expect(response(graph, { x: [1] }, 4)).toEqual([1, 2, 3, 4]);
    expect(graph.nodes.flatMap(({ groups = [] }) => groups)).toEqual(['total#1', 'total#2']);
  });
});

const sbml = (law: string, rest = '') => `<sbml level="3" version="1"><model>${rest}
  <listOfSpecies><species id="S"/></listOfSpecies>
  <listOfParameters><parameter id="k"/><parameter id="a"/><parameter id="b"/></listOfParameters>
  <listOfReactions><reaction id="quiet"/><reaction id="r"><kineticLaw>
  <math>${law}</math><listOfLocalParameters><localParameter id="k"/></listOfLocalParameters>
  </kineticLaw></reaction></listOfReactions></model></sbml>`;

describe('SBML', () => {
  it('expands functions and the rules that vary, and lets a local parameter hide a global one', () => {
    const rest = `<listOfFunctionDefinitions><functionDefinition id="exp"><math><lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar>
      <apply><minus/><ci>x</ci><ci>y</ci></apply></lambda></math></functionDefinition></listOfFunctionDefinitions><listOfRules>
      <assignmentRule variable="a"><math><apply><times/><ci>k</ci><ci>S</ci></apply></math></assignmentRule>
      <assignmentRule variable="b"><math><apply><ln/><ci>k</ci></apply></math></assignmentRule></listOfRules>`;
    const law =
      '<apply><plus/><apply><ci>exp</ci><ci>a</ci><ci>k</ci></apply><ci>b</ci><cn type="e-notation">2<sep/>3</cn></apply>';
    const { graphs, warnings } = read('m.xml', sbml(law, rest));
    expect(response(graphs[0], { S: 2, 'model.k': 30, k: 1, b: 100 })).toEqual([60 - 1 + 100 + 2000]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/quiet has no kinetic law/),
    ]);
  });

  itWithCorpus('computes the laws of BioModels', async () => {
    const { graphs } = await dataflowAt(corpusPath('sbml/BIOMD0000000003.xml'));
    const given = { cell: 1, M: 0.5, C: 2, VM1: 3, Kc: 1, K1: 0.25 };
    expect(response(graphs[3], given)[0]).toBeCloseTo((0.5 * ((2 * 3) / (2 + 1))) / (0.25 + 0.5), 5);
  });
});

const block = (type: string, name: string, ...more: string[]) =>
  `Block {\nBlockType ${type}\nName "${name}"\n${more.join('\n')}\n}`;
const line = (from: string, ...to: [string, number][]) =>
  `Line {\nSrcBlock "${from}"\nSrcPort 1\n${to.map(([name, port]) => `Branch {\nDstBlock "${name}"\nDstPort ${port}\n}`).join('\n')}\n}`;
const system = (...parts: string[]) => `System {\n${parts.join('\n')}\n}`;
const mdl = (...parts: string[]) => `Model {\nName "m"\n${system(...parts)}\n}\n`;
const through = (middle: string) =>
  mdl(block('Inport', 'x'), middle, block('Outport', 'y'), line('x', ['b', 1]), line('b', ['y', 1]));

describe('Simulink', () => {
  it('reads an .mdl through its subsystems, and passes over sources, scopes and annotations', () => {
    const inner = system(
      ...[
        block('Inport', 'in'),
        block('Sum', 's', 'Inputs "|+-"'),
        block('UnitDelay', 'z'),
        block('Gain', 'g', 'Gain "0."', '"5"'),
        block('Outport', 'out'),
      ],
      ...[line('in', ['s', 1]), line('s', ['z', 1], ['out', 1]), line('z', ['g', 1]), line('g', ['s', 2])],
    );
    const text = mdl(
      ...[
        block('Sin', 'wave'),
        block('SubSystem', 'low', inner),
        block('Mux', 'both'),
        block('Scope', 'look'),
        'Annotation {\nName "hi"\n}',
      ],
      ...[line('wave', ['low', 1], ['both', 1]), line('low', ['both', 2]), line('both', ['look', 1])],
    );
    const { graphs, warnings } = read('m.mdl', text);
    expect(response(graphs[0], { wave: [8] }, 4)).toEqual([8, -4, 2, -1]);
    expect(graphs[0].nodes.filter(isOperation).map(({ groups }) => groups)).toEqual([['low'], ['low']]);
    expect(warnings.map(({ message }) => message).join()).toMatch(/inputs: .wave.*look.*1 annotation/);
  });

  it.each([
    [block('DiscreteFir', 'b', 'Coefficients "[1 2 3]"'), [1, 2, 3, 0]],
    [block('DiscreteFilter', 'b', 'Numerator "[2]"', 'Denominator "[1 -0.5]"'), [2, 1, 0.5, 0.25]],
    [block('DiscreteTransferFcn', 'b', 'Numerator "[2]"', 'Denominator "[2 -1]"'), [0, 1, 0.5, 0.25]],
    [block('DiscreteIntegrator', 'b', 'SampleTime "0.5"'), [0, 0.5, 0.5, 0.5]],
    [block('Delay', 'b'), [0, 0, 1, 0]],
    [block('Saturate', 'b'), [0.5, 0, 0, 0]],
  ])('gives the impulse response of block %#', (middle, expected) => {
    expect(response(graphOf('m.mdl', through(middle)), { x: [1] }, 4)).toEqual(expected);
  });

  it('reads the package of an .slx, zipped or as the text of a recent .mdl', () => {
    const wire = (from: number, to: number) =>
      `<Line><P Name="Src">${from}#out:1</P><P Name="Dst">${to}#in:1</P></Line>`;
    const around = (middle: string) =>
      `<System><Block BlockType="Inport" Name="x" SID="1"/>${middle}<Block BlockType="Outport" Name="y" SID="3"/>${wire(1, 2)}${wire(2, 3)}</System>`;
    const parts = Object.entries({
      'simulink/blockdiagram.xml':
        '<ModelInformation><Model><System Ref="system_root"/></Model></ModelInformation>',
      'simulink/systems/system_root.xml': around(
        '<Block BlockType="SubSystem" Name="s" SID="2"><System Ref="system_2"/></Block>',
      ),
      'simulink/systems/system_2.xml': around(
        '<Block BlockType="Gain" Name="g" SID="2"><P Name="Gain">b0</P></Block>',
      ),
    });
    const zipped = zipSync(Object.fromEntries(parts.map(([name, text]) => [name, strToU8(text)])));
    const text = `__MWOPC_PACKAGE_BEGIN__\n${parts.map(([name, xml]) => `__MWOPC_PART_BEGIN__ /${name}\n${xml}\n`).join('')}__MWOPC_PACKAGE_END__\n`;
    for (const graph of [graphOf('m.slx', zipped), graphOf('m.mdl', text)])
      expect(response(graph, { x: 3, b0: 7 })).toEqual([21]);
  });

  itWithCorpus('gives the impulse response of a public IIR filter', async () => {
    const { graphs } = await dataflowAt(corpusPath('simulink/dfiir_df.slx'));
    expect(response(graphs[0], { x: [1], b0: 1, b1: 2, b2: 3, '-a1': 0.5, '-a2': 0.25 }, 3)).toEqual([
      1, 2.5, 4.5,
    ]);
  });
});

it.each([
  ['g.dot', 'digraph {\n a [label=frob]\n}', /^g.dot:2:2: error: node a has the operation .frob./],
  [
    'g.dot',
    'digraph {\n a [label=add]; b [label=add]; a->b->a }',
    /^g.dot:2:.*loop with no delay, through a, b/,
  ],
  ['f.txt', 'y = a +\n  frob(b)', /^f.txt:2:3: error: the function frob/],
  ['f.txt', 'u = x + y\ny = 2*u', /^f.txt:1:1: error: there is a loop with no delay, through u/],
  ['f.txt', 'y = 2 x', /^f.txt:1:7: error: expected an operator/],
  ['f.txt', 'y = 2*x[n+1]', /^f.txt:1:10: error: expected an earlier sample/],
  ['f.txt', 'f(x) = 2*f(x)\ny = f(a)', /^f.txt:1:10: error: the function f calls itself/],
  [
    'm.xml',
    sbml('<apply><factorial/><ci>S</ci></apply>'),
    /^m.xml:5:16: error: the MathML element <factorial>/,
  ],
  ['m.xml', sbml('<ci>Q</ci>'), /^m.xml:5:9: error: the model does not declare Q/],
  [
    'm.mdl',
    through(block('Integrator', 'b')),
    /^m.mdl:9:1: error: the Integrator block .b. is not supported/,
  ],
  ['m.mdl', through(block('Gain', 'b', 'Gain "[1 2]"')), /Gain block .b. has a vector/],
  ['m.mdl', 'Model {\nSystem {\n', /^m.mdl:2:1: error: the file ends before this System/],
])('names the cause and the place of bad input %#', (name, text, message) => {
  expect(() => read(name, text)).toThrow(message);
});

it('recognises its formats and no others', () => {
  const fits = (content: string) => recognisesDataflow([{ name: 'pasted.txt', content }]);
  expect(['y = a*x', 'digraph { a [label = MUL ] }', sbml(''), mdl()].map(fits)).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(['digraph { a [time=3] }', 'cpu,mem,3', 'cores:\n  a: 1', 'width = 3'].filter(fits)).toEqual([]);
});

itWithCorpus('reads every public graph, and can compute it', async () => {
  for (const path of ['express', 'sbml', 'simulink']
    .flatMap(corpusFiles)
    .filter((name) => !name.endsWith('.csv')))
    for (const graph of (await dataflowAt(path)).graphs) {
      expect(
        graph.edges.every(({ from, to, distance }) => distance > 0 || from < to),
        path,
      ).toBe(true);
      expect(new Set(graph.nodes.map(({ id }) => id)).size).toBe(graph.nodes.length);
      expect(interpret(graph, () => 2)[0].filter(Number.isNaN)).toEqual([]);
    }
});
