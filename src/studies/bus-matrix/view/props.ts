import { useMemo } from 'react';
import type { Arbitration } from '../../../model/memory-system';
import type { ViewProps } from '../../../ui/view-contract';
import { type CoreGraphInput, corePart, linkPart } from '../../core-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { type Platform, platformOf } from '../platform';

export type Props = ViewProps<CoreGraphInput, Knobs, Design, Detail>;

export const usePlatform = ({ input, knobs, choices }: Props): Platform =>
  useMemo(() => platformOf({ input, knobs, choices }), [input, knobs, choices]);

export const ARBITRATION_LABELS: Record<Arbitration, string> = {
  static: 'static',
  'round-robin': 'RR',
  tdma: 'TDMA/RR',
};

export function linkParts({ graph: { cores, links } }: CoreGraphInput, chosen: readonly number[]): string[] {
  return chosen.map((link) => linkPart(cores[links[link].source].name, cores[links[link].target].name));
}

export const coreParts = (names: readonly string[]): string[] => names.map(corePart);
