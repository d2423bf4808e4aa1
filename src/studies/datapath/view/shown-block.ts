import { create } from 'zustand';
import { useHighlight } from '../../../ui/store/highlight';
import type { ViewProps } from '../../../ui/view-contract';
import type { DataflowInput } from '../../dataflow-input';
import type { Design } from '../design';
import type { BlockDetail, Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<DataflowInput, Knobs, Design, Detail>;

export const useChosenBlock = create<{ name: string | null }>(() => ({ name: null }));

/** The block that is hovered in any pane, or else the chosen one, or else the hottest. */
export function useShownBlock(blocks: readonly BlockDetail[] = []): BlockDetail | undefined {
  const chosen = useChosenBlock(({ name }) => name);
  const hovered = useHighlight((state) => blocks.find(({ part }) => state.hovered.includes(part)));
  return hovered ?? blocks.find(({ name }) => name === chosen) ?? blocks[0];
}
