import { type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker } from '@codemirror/view';
import { formatCount, formatShort } from '../../../model/quantity';

export interface LineHeat {
  line: number;
  count: number;
  /** From 0 to 1. */
  heat: number;
}

class HeatMarker extends GutterMarker {
  constructor(private readonly entry: LineHeat) {
    super();
  }

  override eq(other: HeatMarker): boolean {
    return other.entry.count === this.entry.count && other.entry.heat === this.entry.heat;
  }

  override toDOM(): Node {
    const cell = document.createElement('div');
    cell.className = 'heat';
    cell.textContent = formatShort(this.entry.count);
    cell.title = `This line ran ${formatCount(this.entry.count, 'time')}`;
    cell.style.setProperty('--heat', `${Math.round(100 * this.entry.heat)}%`);
    return cell;
  }
}

export const showHeat = StateEffect.define<LineHeat[]>();
/** Class names by line. */
export const showLineClasses = StateEffect.define<[line: number, className: string][]>();

// Both follow their lines through edits, until the next profile replaces them.
const heatField = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { effects, changes, newDoc }) {
    const entries = effects.findLast((effect) => effect.is(showHeat))?.value as LineHeat[] | undefined;
    const ranges = entries
      ?.filter(({ line }) => line <= newDoc.lines)
      .map((entry) => new HeatMarker(entry).range(newDoc.line(entry.line).from));
    return ranges ? RangeSet.of(ranges, true) : markers.map(changes);
  },
});

export const lineClassField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, newDoc }) {
    const entries = effects.findLast((effect) => effect.is(showLineClasses))?.value as
      [number, string][] | undefined;
    const ranges = entries
      ?.filter(([line]) => line >= 1 && line <= newDoc.lines)
      .map(([line, name]) => Decoration.line({ class: name }).range(newDoc.line(line).from));
    return ranges ? Decoration.set(ranges, true) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const annotations: Extension = [
  heatField,
  lineClassField,
  gutter({ class: 'heat-gutter', markers: (view) => view.state.field(heatField) }),
];
