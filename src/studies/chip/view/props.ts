import { regionPart } from '../../../ui/inputs/program/regions';
import type { ViewProps } from '../../../ui/view-contract';
import { corePart } from '../../core-graph-input';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail, Macro } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<ProgramInput, Knobs, Design, Detail>;

export const busPart = (index: number): string => `bus:${index}`;

export const partsOfMacro = ({ name, regions }: Macro): string[] => [
  corePart(name),
  ...regions.map(regionPart),
];

/** A region that is pointed at lights its accelerator, and the memories that this uses. */
export const isLit = (macro: Macro, hovered: readonly string[]): boolean =>
  hovered.includes(corePart(macro.name)) ||
  (hovered.every((part) => part.startsWith('region:')) &&
    macro.regions.some((region) => hovered.includes(regionPart(region))));
