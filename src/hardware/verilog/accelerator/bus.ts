import { range } from '../../../search/collections';
import type { Circuit, Part } from '../circuit';
import { anyOf, bitOf, resize, type Signal, slice, Unsupported, when } from '../signal';
import type { BusRegister } from './context';

const BUS_ADDRESS_BITS = 12;

export const wordsOf = ({ bits }: Signal): number => Math.ceil(bits / 32);

/** The global controller: a circuit's registers as the CPU sees them, and the choice of the state machine to start. */
export class Bus {
  private readonly part: Part;
  private readonly start: Signal;
  private readonly readable: BusRegister[] = [];
  /** Word 0 is for control. */
  private words = 1;

  constructor(circuit: Circuit, accelerators: number) {
    this.start = circuit.input('start', accelerators);
    circuit.input('bus_write');
    circuit.input('bus_address', BUS_ADDRESS_BITS);
    circuit.input('bus_write_data', 32);
    this.part = circuit.part('control', 'Starts one state machine at a time, and gives the CPU its results.');
  }

  starts(accelerator: number): string {
    const written = `bus_write && bus_address == 0 && bus_write_data[7:0] == ${accelerator + 1}`;
    return this.part.name(`${bitOf(this.start, accelerator)} || ${written}`, 1, 'starts').text;
  }

  /** Gives a register its address. */
  place(register: Omit<BusRegister, 'address'>, isResult: boolean): BusRegister {
    const placed = { ...register, address: this.words };
    this.words += wordsOf(register.signal);
    if (this.words > 2 ** BUS_ADDRESS_BITS)
      throw new Unsupported('has more arguments than the control bus has room for');
    if (isResult) this.readable.push(placed);
    return placed;
  }

  /** The statement by which the CPU sets these registers. */
  writes(part: Part, registers: readonly BusRegister[]): string[] {
    const cases = registers.flatMap(({ signal, address }) =>
      range(wordsOf(signal)).map((word) => {
        const target = slice(part.name, signal, Math.min(signal.bits, 32 * word + 32) - 1, 32 * word);
        const source = resize(part.name, { text: 'bus_write_data', bits: 32 }, target.bits);
        return `if (bus_address == ${address + word}) ${target.text} <= ${source.text};`;
      }),
    );
    return cases.length > 0 ? [when('bus_write', cases)] : [];
  }

  /** `working` lists what keeps `done` low. */
  finish(working: readonly string[]): void {
    const { part } = this;
    const done = part.drive(part.wire('done', 1, true), `!(${anyOf(working)})`);
    const arms = this.readable.flatMap(({ signal, address }) =>
      range(wordsOf(signal)).map((word) => {
        const bits = slice(part.name, signal, Math.min(signal.bits, 32 * word + 32) - 1, 32 * word);
        return `bus_address == ${address + word} ? ${resize(part.name, bits, 32).text}`;
      }),
    );
    part.drive(
      part.wire('bus_read_data', 32, true),
      [...arms, resize(part.name, done, 32).text].join('\n    : '),
    );
  }
}
