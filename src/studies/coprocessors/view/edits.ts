import { range } from '../../../search/collections';
import { editDesign } from '../../../ui/store/selection';
import type { Design, Slot } from '../design';

/** Puts a job on a processor, in this configuration. */
export function placeJob({ processors }: Design, slot: Slot, target: number): void {
  const edited = range(Math.max(processors.length, target + 1)).map((processor) => {
    const slots = processors[processor] ?? [];
    const at = slots.findIndex(({ job }) => job === slot.job);
    if (processor !== target) return slots.filter((_, index) => index !== at);
    return at < 0 ? [...slots, slot] : slots.with(at, slot);
  });
  editDesign({ processors: edited });
}
