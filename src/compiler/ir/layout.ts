import { cached } from '../../search/collections';
import { splitList } from './syntax';

interface TypeLayout {
  bytes: number;
  alignment: number;
  element?: string;
  fields?: { type: string; offset: number }[];
}

const FIXED_BYTES: Record<string, number> = { half: 2, float: 4, double: 8, fp128: 16, ptr: 4 };

const alignUp = (value: number, alignment: number): number => Math.ceil(value / alignment) * alignment;

/** Sizes and field offsets of LLVM types on wasm32, which lays data out as RV32 does. */
export class DataLayout {
  private readonly known = new Map<string, TypeLayout>();

  constructor(private readonly namedTypes: ReadonlyMap<string, string>) {}

  bytesOf(type: string): number {
    return this.layoutOf(type).bytes;
  }

  /** Flattens a getelementptr into a constant offset and a scale for each index that is not a literal. */
  flatten(sourceType: string, indices: readonly string[]): { offset: number; terms: [string, number][] } {
    let offset = 0;
    const terms: [string, number][] = [];
    let outer: Pick<TypeLayout, 'element' | 'fields'> = { element: sourceType };
    for (const index of indices) {
      const field = outer.fields?.[Number(index)];
      const layout = this.layoutOf(field?.type ?? outer.element ?? 'i8');
      if (field) offset += field.offset;
      else if (/^-?\d+$/.test(index)) offset += Number(index) * layout.bytes;
      else terms.push([index, layout.bytes]);
      outer = layout;
    }
    return { offset, terms };
  }

  private layoutOf(type: string): TypeLayout {
    return cached(this.known, type, () => this.measure(type));
  }

  private measure(type: string): TypeLayout {
    const definition = this.namedTypes.get(type);
    if (definition) return this.layoutOf(definition);
    const sequence = /^[[<](\d+) x (.*)[\]>]$/.exec(type);
    if (sequence) {
      const { bytes, alignment } = this.layoutOf(sequence[2]);
      return { bytes: Number(sequence[1]) * bytes, alignment, element: sequence[2] };
    }
    const structure = /^(<?)\{(.*)\}>?$/.exec(type);
    if (structure) return this.measureStructure(splitList(structure[2]), structure[1] === '<');
    const bits = Number(/^i(\d+)$/.exec(type)?.[1] ?? 8);
    const bytes = FIXED_BYTES[type] ?? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8)));
    return { bytes, alignment: Math.min(bytes, 16) };
  }

  private measureStructure(types: string[], packed: boolean): TypeLayout {
    let bytes = 0;
    let alignment = 1;
    const fields = types.map((type) => {
      const field = this.layoutOf(type);
      const fieldAlignment = packed ? 1 : field.alignment;
      const offset = alignUp(bytes, fieldAlignment);
      bytes = offset + field.bytes;
      alignment = Math.max(alignment, fieldAlignment);
      return { type, offset };
    });
    return { bytes: alignUp(bytes, alignment), alignment, fields };
  }
}
