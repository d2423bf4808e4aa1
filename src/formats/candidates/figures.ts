import type { ListedVersion } from '../../model/candidates';
import { InputError, type Place } from '../../model/input-error';

/** Far above real use, and low enough that no total overflows. */
const LARGEST_FIGURE = 1e30;

export function listedVersion(merit: number, cost: number, place: Place): ListedVersion {
  if (cost < 0) throw new InputError(`the cost ${cost} is negative; only a merit may be`, place);
  if (Math.max(cost, Math.abs(merit)) > LARGEST_FIGURE)
    throw new InputError(`a merit or a cost is larger than the limit of ${LARGEST_FIGURE}`, place);
  return { cost, merit, place };
}
