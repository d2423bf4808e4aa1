import { listedKey, listedPart } from '../../../model/candidates';
import { regionPart } from '../../../ui/inputs/program/regions';
import { useHighlight } from '../../../ui/store/highlight';
import { isProgram } from '../../candidates-input';
import type { Design, Identity } from '../design';
import { type Catalogue, catalogueOfList, positionOf } from '../region';
import type { Props } from './props';

export const partOf = (identity: Identity): string =>
  identity.region === undefined ? listedPart(listedKey(identity)) : regionPart(identity.region);

const parsed = new WeakMap<Props['input'], { text: string; catalogue: Catalogue }>();

/** A program's comes with an explanation. The latest is kept, for budgets that no design meets. */
export function shownCatalogue({ input, explained }: Props): Catalogue | undefined {
  if (!isProgram(input)) return catalogueOfList(input.regions);
  const text = explained?.detail.catalogue;
  if (text && parsed.get(input)?.text !== text)
    parsed.set(input, { text, catalogue: JSON.parse(text) as Catalogue });
  return parsed.get(input)?.catalogue;
}

/** The index of each chosen region's version, by its position. */
export function chosenIn({ regions }: Catalogue, design: Design | null): Map<number, number> {
  const chosen = new Map<number, number>();
  for (const entry of design?.regions ?? []) {
    const position = positionOf(regions, entry);
    if (position !== undefined) chosen.set(position, entry.version - 1);
  }
  return chosen;
}

/** The region that was last clicked in any pane, or -1. */
export function usePicked({ regions }: Catalogue): number {
  const part = useHighlight((state) => state.focused?.part);
  return part === undefined ? -1 : regions.findIndex(({ identity }) => partOf(identity) === part);
}
