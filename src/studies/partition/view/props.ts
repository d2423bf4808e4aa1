import { editDesign } from '../../../ui/store/selection';
import type { ViewProps } from '../../../ui/view-contract';
import type { AccessGraphInput } from '../../access-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';

export type Props = ViewProps<AccessGraphInput, Knobs, Design, Detail>;

export function moveObject({ parts, buses }: Design, object: string, component: string): void {
  const all = parts.some((part) => part.component === component)
    ? parts
    : [...parts, { component, objects: [] }];
  if (all.some((part) => part.component === component && part.objects.includes(object))) return;
  const moved = all.map((part) => ({
    ...part,
    objects:
      part.component === component
        ? [...part.objects, object]
        : part.objects.filter((name) => name !== object),
  }));
  editDesign({ parts: moved, buses });
}
