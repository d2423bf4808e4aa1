interface ForcedRegions {
  forced: readonly number[];
  nameOf(region: number): string;
  /** Why it cannot be built, as a phrase that follows "it". */
  obstacleTo(region: number): string | undefined;
  /** Another of the forced regions that it rules out. */
  rivalOf(region: number): number | undefined;
  relation: 'includes' | 'overlaps';
}

/** Why the user's forced regions cannot all be built, if they cannot. */
export function faultInForced({
  forced,
  nameOf,
  obstacleTo,
  rivalOf,
  relation,
}: ForcedRegions): string | undefined {
  for (const region of forced) {
    const obstacle = obstacleTo(region);
    if (obstacle) return `${nameOf(region)} is forced, but it ${obstacle}. Release it.`;
    const rival = rivalOf(region);
    if (rival !== undefined)
      return `${nameOf(region)} ${relation} ${nameOf(rival)}, and both are forced. Release one of them.`;
  }
  return undefined;
}
