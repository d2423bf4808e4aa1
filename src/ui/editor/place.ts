import { create } from 'zustand';
import type { Place } from '../../model/input-error';

/** The file that the input pane shows, and the line that it was last asked to scroll to. */
export const usePlace = create<{ place: Place }>(() => ({ place: {} }));

export function showPlace({ file, line }: Place): void {
  usePlace.setState({ place: { file, line } });
}
