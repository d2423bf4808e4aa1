import { range } from '../../../search/collections';
import type { Signal } from '../draft';
import type { BlockReader } from './block-reader';

type Rule = (block: BlockReader) => Signal;

const MOST_INPUTS = 1000;
const same = (words: string): Record<string, string> =>
  Object.fromEntries(words.split(' ').map((word) => [word, word]));

function inputsOf(block: BlockReader, count: number): Signal[] {
  if (!Number.isInteger(count) || count < 2 || count > MOST_INPUTS)
    block.refuse('needs at least two inputs, since only scalar signals are supported');
  return range(count).map((port) => block.input(port + 1));
}

/** A Sum or a Product, whose Inputs are a count or a sign for each port. */
function chain(block: BlockReader, [plus, minus]: string, start: (first: Signal) => Signal): Signal {
  const written = block.text('Inputs', '2').replace(/[|\s]/g, '');
  const signs = /^\d{1,3}$/.test(written) ? range(Number(written)).map(() => plus) : [...written];
  if (signs.length === 0 || signs.some((sign) => sign !== plus && sign !== minus))
    block.refuse(`has Inputs ${written}, which is neither a count nor a list of signs`);
  const first = Math.max(0, signs.indexOf(plus));
  return signs.reduce(
    (total, sign, port) => (port === first ? total : block.operate(sign, total, block.input(port + 1))),
    signs[first] === plus ? block.input(first + 1) : start(block.input(1)),
  );
}

/** Direct form II. A transfer function is in descending powers of z, so a short numerator starts late. */
function filter(block: BlockReader, numerator: string[], denominator: string[], lag = 0): Signal {
  const scaled = (text: string, signal: Signal): Signal =>
    Number(text) === 1 ? signal : block.operate('mul', block.value(text), signal);
  const state = block.delay(undefined, 0);
  const terms = (factors: string[], from: number): Signal[] =>
    factors.flatMap((text, at) => (Number(text) === 0 ? [] : scaled(text, block.delay(state, from + at))));
  const fed = terms(denominator.slice(1), 1).reduce(
    (total, term) => block.operate('sub', total, term),
    block.input(1),
  );
  state.operands = [
    Number(denominator[0]) === 1 ? fed : block.operate('div', fed, block.value(denominator[0])),
  ];
  const [first = block.value('0'), ...rest] = terms(numerator, lag);
  return rest.reduce((total, term) => block.operate('add', total, term), first);
}

/** A workspace variable could hold any number of taps. */
function taps(block: BlockReader, parameter: string, otherwise: string): string[] {
  const text = block.text(parameter, otherwise);
  const elements = block.elements(parameter, otherwise);
  if (elements.length === 0 || (!text.startsWith('[') && Number.isNaN(Number(text))))
    block.refuse(`has ${parameter} ${text}, whose length is not in the file; write it out, as in [b0 b1 b2]`);
  return elements;
}

function integrator(block: BlockReader): Signal {
  block.setting('ExternalReset', { none: true });
  block.setting('LimitOutput', { off: true });
  const method = block.text('IntegratorMethod', 'Integration: Forward Euler');
  const period = block.text('SampleTime', '1');
  const gain = [
    block.text('gainval', '1'),
    method.startsWith('Accumulation') ? '1' : period === '-1' ? 'Ts' : period,
  ];
  const product = Number(gain[0]) * Number(gain[1]);
  const step =
    product === 1
      ? block.input(1)
      : block.operate('mul', block.value(String(product || gain.join('*'))), block.input(1));
  const state = block.delay(undefined);
  state.operands = [block.operate('add', state, step)];
  if (method.includes('Trapezoidal'))
    return block.operate('add', state, block.operate('mul', block.value('0.5'), step));
  return method.includes('Backward') ? state.operands[0] : state;
}

function mathFunction(block: BlockReader): Signal {
  const word = block.setting('Operator', same('exp log log10 sqrt pow hypot rem square reciprocal 10^u'));
  const u = block.input(1);
  if (word === 'square') return block.operate('mul', u, u);
  if (word === 'reciprocal' || word === '10^u')
    return word === '10^u'
      ? block.operate('pow', block.value('10'), u)
      : block.operate('div', block.value('1'), u);
  return block.operate(word, u, ...(['pow', 'hypot', 'rem'].includes(word) ? [block.input(2)] : []));
}

const delayOf =
  (parameter: string, otherwise: string): Rule =>
  (block) => {
    if (block.block.inputs.size > 1)
      block.refuse('has a reset, an enable or a variable length, which is not supported');
    return block.delay(block.input(1), Number(block.text(parameter, otherwise)));
  };
const passes: Rule = (block) => block.input(1);

/** By BlockType, or by the name of a library block. Ports, subsystems, Goto and From are wiring, and are not here. */
export const BLOCK_RULES = new Map<string, Rule>(
  Object.entries({
    Constant: (block) => block.scalar('Value', '1'),
    Ground: (block) => block.value('0'),
    Gain: (block) => block.operate('mul', block.scalar('Gain', '1'), block.input(1)),
    Bias: (block) => block.operate('add', block.input(1), block.scalar('Bias', '0')),
    Sum: (block) => chain(block, '+-', (first) => block.operate('neg', first)),
    Product: (block) => chain(block, '*/', (first) => block.operate('div', block.value('1'), first)),
    UnaryMinus: (block) => block.operate('neg', block.input(1)),
    Abs: (block) => block.operate('abs', block.input(1)),
    Sqrt: (block) => block.operate(block.setting('Operator', same('sqrt')), block.input(1)),
    Math: mathFunction,
    Trigonometry(block) {
      const word = block.setting(
        'Operator',
        same('sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh'),
      );
      return block.operate(word, ...(word === 'atan2' ? inputsOf(block, 2) : [block.input(1)]));
    },
    Rounding: (block) =>
      block.operate(block.setting('Operator', { ...same('floor ceil round'), fix: 'trunc' }), block.input(1)),
    MinMax: (block) =>
      inputsOf(block, Number(block.text('Inputs', '1'))).reduce((a, b) =>
        block.operate(block.setting('Function', same('min max')), a, b),
      ),
    Saturate: (block) =>
      block.operate(
        'min',
        block.operate('max', block.input(1), block.scalar('LowerLimit', '-0.5')),
        block.scalar('UpperLimit', '0.5'),
      ),
    RelationalOperator: (block) =>
      block.operate(
        block.setting('Operator', { ...same('>= > <= < =='), '~=': '!=' }),
        ...inputsOf(block, 2),
      ),
    Switch(block) {
      const relation = block.setting('Criteria', {
        'u2 >= Threshold': '>=',
        'u2 > Threshold': '>',
        'u2 ~= 0': '!=',
      });
      const threshold = relation === '!=' ? block.value('0') : block.scalar('Threshold', '0');
      return block.operate(
        'select',
        block.operate(relation, block.input(2), threshold),
        block.input(1),
        block.input(3),
      );
    },
    UnitDelay: (block) => block.delay(block.input(1)),
    Memory: (block) => block.delay(block.input(1)),
    Delay: (block) =>
      delayOf(block.block.library ? 'delay' : 'DelayLength', block.block.library ? '1' : '2')(block),
    'Integer Delay': delayOf('NumDelays', '4'),
    DiscreteIntegrator: integrator,
    DiscreteFir: (block) => filter(block, taps(block, 'Coefficients', '[0.5 0.5]'), ['1']),
    DiscreteFilter: (block) =>
      filter(block, taps(block, 'Numerator', '[1]'), taps(block, 'Denominator', '[1 0.5]')),
    DiscreteTransferFcn(block) {
      const [numerator, denominator] = [
        taps(block, 'Numerator', '[1]'),
        taps(block, 'Denominator', '[1 0.5]'),
      ];
      if (numerator.length > denominator.length)
        block.refuse('has a numerator of higher order than its denominator');
      return filter(block, numerator, denominator, denominator.length - numerator.length);
    },
    DataTypeConversion: passes,
    SignalConversion: passes,
    SignalSpecification: passes,
    ZeroOrderHold: passes,
  } satisfies Record<string, Rule>),
);
