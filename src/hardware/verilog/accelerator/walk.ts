import { cached } from '../../../search/collections';
import { reversePostorder } from '../../../search/graph';
import { IDENTIFIER, type Part } from '../circuit';
import { anyOf, type Namer, type Signal, when } from '../signal';

interface Line {
  depth: number;
  /** With a target, the value that it gets. */
  text: string;
  target?: Signal;
}

interface Passage {
  condition: string;
  note: string;
  lines: Line[];
  leadsTo: Passage[];
}

export type Assignment = [target: Signal, value: Signal];

/**
 * What a controller does at the clock edge that ends a scheduled piece: it follows the program's edges,
 * through any blocks that take no time, to the piece that runs next. Each place on the way has a flag, and
 * comes after all that can set it. A variable that is both set and read has a `_next` twin.
 */
export class Walk {
  private readonly origins: Passage[] = [];
  private readonly places = new Map<string, Passage>();
  private readonly scratch = new Set<string>();
  private current: Passage = { condition: '', note: '', lines: [], leadsTo: [] };
  private depth = 0;

  constructor(private readonly part: Part) {}

  /** A variable that is dead once the edge is over, and so needs no flip-flop. */
  treatAsScratch({ text }: Signal): void {
    this.scratch.add(text);
  }

  readonly name: Namer = (text, bits, hint = 'step') => {
    const target = this.part.reg(hint, bits);
    this.treatAsScratch(target);
    this.current.lines.push({ depth: this.depth, text, target });
    return target;
  };

  say(text: string): void {
    this.current.lines.push({ depth: this.depth, text });
  }

  /** All at once, as a block's phis are. */
  assign(assignments: readonly Assignment[]): void {
    const changes = assignments.filter(([target, value]) => target.text !== value.text);
    const safe = changes.map(([target, value], at): Assignment => {
      const mentioned = new Set(value.text.match(IDENTIFIER));
      const isOverwritten = changes.slice(0, at).some(([earlier]) => mentioned.has(earlier.text));
      return [target, isOverwritten ? this.name(value.text, value.bits, 'former') : value];
    });
    for (const [target, { text }] of safe) this.current.lines.push({ depth: this.depth, text, target });
  }

  /** The first case whose condition holds; the last needs none. */
  choose(cases: readonly [condition: string, body: () => void][]): void {
    if (cases.length === 1) return cases[0][1]();
    cases.forEach(([condition, body], at) => {
      const test = at < cases.length - 1 ? `if (${condition}) ` : '';
      this.say(`${at > 0 ? 'end else ' : ''}${test}begin`);
      this.depth++;
      body();
      this.depth--;
    });
    this.say('end');
  }

  /** Starts a way at an edge where `condition` holds. */
  from(condition: string, note: string, body: () => void): void {
    this.origins.push({ condition, note, lines: [], leadsTo: [] });
    this.within(this.origins[this.origins.length - 1], body);
  }

  /** Goes on at a place, whose `body` is written the first time only. */
  goTo(title: string, note: string, body: () => void): void {
    const isNew = !this.places.has(title);
    const place = cached(this.places, title, () => ({
      condition: this.part.reg(`to_${title}`).text,
      note,
      lines: [],
      leadsTo: [],
    }));
    this.say(`${place.condition} = 1;`);
    this.current.leadsTo.push(place);
    if (isNew) this.within(place, body);
  }

  write(): string {
    const places = [...this.places.values()];
    const successors = places.map(({ leadsTo }) => leadsTo.map((place) => places.indexOf(place)));
    const passages = [
      ...this.origins,
      ...reversePostorder(successors, [...places.keys()]).map((at) => places[at]),
    ];
    const lines = passages.flatMap((passage) => passage.lines);
    const read = new Set(lines.flatMap(({ text }) => text.match(IDENTIFIER) ?? []));
    const twins = new Map<string, string>();
    for (const { target } of lines) {
      if (target && read.has(target.text) && !this.scratch.has(target.text))
        cached(twins, target.text, () => this.part.reg(`${target.text}_next`, target.bits).text);
    }
    const print = ({ depth, text, target }: Line): string => {
      const code = text.replace(IDENTIFIER, (word) => twins.get(word) ?? word);
      const twin = target && twins.get(target.text);
      const statement = !target
        ? code
        : twin
          ? `${twin} = ${code}; ${target.text} <= ${twin};`
          : `${target.text} ${this.scratch.has(target.text) ? '=' : '<='} ${code};`;
      return '  '.repeat(depth) + statement;
    };
    return when(anyOf(this.origins.map(({ condition }) => condition)), [
      ...[...twins].map(([name, twin]) => `${twin} = ${name};`),
      ...places.map(({ condition }) => `${condition} = 0;`),
      ...passages.map(({ condition, note, lines: own }) => `// ${note}\n${when(condition, own.map(print))}`),
    ]);
  }

  private within(passage: Passage, body: () => void): void {
    const [outer, depth] = [this.current, this.depth];
    [this.current, this.depth] = [passage, 0];
    body();
    [this.current, this.depth] = [outer, depth];
  }
}
