import { InputError } from '../../../model/input-error';
import { quoted } from '../../numbers';
import type { GraphDraft, Signal, Site } from '../draft';
import type { Block } from './diagram';

function subsystemsAround({ parent }: Block): Block[] {
  return parent ? [...subsystemsAround(parent), parent] : [];
}

/** What the rule for one kind of block works with. */
export class BlockReader {
  readonly site: Site;

  constructor(
    readonly block: Block,
    private readonly draft: GraphDraft,
    /** The signal at an input port, counted from 1. */
    readonly input: (port: number) => Signal,
    readonly note: (message: string) => void,
  ) {
    this.site = {
      label: block.path,
      place: block.place,
      groups: subsystemsAround(block).map(({ path }) => path),
    };
  }

  refuse(cause: string): never {
    throw new InputError(
      `the ${this.block.type} block ${quoted(this.block.path)} ${cause}`,
      this.block.place,
    );
  }

  text(parameter: string, otherwise: string): string {
    return this.block.parameters.get(parameter)?.trim() ?? otherwise;
  }

  /** One of a parameter's known settings. The first is Simulink's default. */
  setting<Meaning>(parameter: string, meanings: Record<string, Meaning>): Meaning {
    const setting = this.text(parameter, Object.keys(meanings)[0]);
    if (!Object.hasOwn(meanings, setting))
      this.refuse(`has ${parameter} ${quoted(setting)}, which is not supported`);
    return meanings[setting];
  }

  /** The elements of a vector in brackets, or the one value. */
  elements(parameter: string, otherwise: string): string[] {
    const text = this.text(parameter, otherwise);
    const inside = /^\[([^\]]*)\]$/.exec(text)?.[1];
    if (inside === undefined && /[[:]/.test(text))
      this.refuse(`has ${parameter} ${quoted(text)}; write its values out, as in [1 2 3]`);
    return inside?.split(/[\s,;]+/).filter(Boolean) ?? [text];
  }

  /** A number is a constant. Anything else comes from MATLAB's workspace or a mask, and is a coefficient. */
  value(text: string): Signal {
    if (text !== '' && !Number.isNaN(Number(text)))
      return this.draft.constant(Number(text), this.block.place);
    const mask = subsystemsAround(this.block).findLast(({ isMasked }) => isMasked);
    return this.draft.input((mask ? `${mask.path}/` : '') + text, this.block.place, true);
  }

  scalar(parameter: string, otherwise: string): Signal {
    const elements = this.elements(parameter, otherwise);
    if (elements.length !== 1)
      this.refuse(`has a vector as its ${parameter}; only scalar signals are supported`);
    return this.value(elements[0]);
  }

  operate(word: string, ...operands: Signal[]): Signal {
    return this.draft.operate(word, operands, this.site);
  }

  delay(from: Signal | undefined, samples = 1): Signal {
    const start = ['InitialCondition', 'X0', 'vinit', 'InitialStates'].map((key) => this.text(key, '0'));
    if (start.some((text) => Number(text) !== 0))
      this.note('starts from zero, not from its initial condition');
    return this.draft.wire(this.site, from, samples);
  }
}
