import { create } from 'zustand';

/**
 * What links the panes. A part is a key that the panes of one input kind agree on, such as `region:12`;
 * a study's view says which parts a design is made of.
 */
interface Highlight {
  /** Under the pointer, or focused by keyboard, in any pane. */
  hovered: readonly string[];
  /** Clicked: other panes scroll to it. A new object for each click. */
  focused: { part: string } | null;
}

const NOTHING: readonly string[] = [];

export const useHighlight = create<Highlight>(() => ({ hovered: NOTHING, focused: null }));

export function hover(parts: readonly string[] = NOTHING): void {
  if (useHighlight.getState().hovered.join() !== parts.join()) useHighlight.setState({ hovered: parts });
}

export function focusPart(part: string | null): void {
  useHighlight.setState({ focused: part === null ? null : { part } });
}

export const useIsHovered = (part: string): boolean => useHighlight((state) => state.hovered.includes(part));

/** Spread onto an element to make it light its parts everywhere. */
export function hoverProps(
  ...parts: string[]
): Record<'onPointerEnter' | 'onPointerLeave' | 'onFocus' | 'onBlur', () => void> {
  return {
    onPointerEnter: () => hover(parts),
    onPointerLeave: () => hover(),
    onFocus: () => hover(parts),
    onBlur: () => hover(),
  };
}
