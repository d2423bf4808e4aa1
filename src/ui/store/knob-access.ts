import { create } from 'zustand';
import type { Access } from '../../lessons/stages';

/** What the lesson on screen lets the student touch. */
export const useKnobAccess = create<{ accessTo(key: string): Access }>(() => ({ accessTo: () => 'free' }));

export const isFixed = (key: string): boolean =>
  ['locked', 'hidden'].includes(useKnobAccess.getState().accessTo(key));
