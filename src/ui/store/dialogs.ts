import { create } from 'zustand';
import type { SweepRow } from '../../formats/sweep';
import type { Sources } from '../../model/source-file';
import type { Study } from '../../studies/contract';

export type OpenDialog =
  | { kind: 'help' | 'palette' | 'share' | 'recent' | 'command' | 'report' | 'edit' }
  | { kind: 'lessons' | 'write-lesson' }
  | { kind: 'sweep'; title: string; rows: SweepRow[] }
  | { kind: 'choose-study'; studies: Study[]; sources: Sources; title: string };

export const useDialog = create<{ dialog: OpenDialog | null }>(() => ({ dialog: null }));

export const showDialog = (dialog: OpenDialog): void => useDialog.setState({ dialog });
export const closeDialog = (): void => useDialog.setState({ dialog: null });
