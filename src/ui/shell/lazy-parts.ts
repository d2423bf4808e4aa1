import { useEffect, useState } from 'react';
import { notify } from '../store/notices';
import type { InputEditor, StudyView } from '../view-contract';

const views = import.meta.glob<StudyView>('../../studies/*/view/index.tsx', { import: 'view' });
const editors = import.meta.glob<InputEditor>('../inputs/*/index.tsx', { import: 'editor' });

const loadedParts = new Map<unknown, unknown>();

export function useLoaded<Part>(load: (() => Promise<Part>) | undefined): Part | undefined {
  const [, setArrivals] = useState(0);
  useEffect(() => {
    if (!load || loadedParts.has(load)) return;
    load().then(
      (part) => {
        loadedParts.set(load, part);
        setArrivals((count) => count + 1);
      },
      () =>
        notify(
          'error',
          'A part of the page could not be loaded. Check the connection and reload; the address holds your design.',
        ),
    );
  }, [load]);
  return loadedParts.get(load) as Part | undefined;
}

export function useStudyView(study: string): StudyView | undefined {
  return useLoaded(views[`../../studies/${study}/view/index.tsx`]);
}

export function useInputEditor(kind: string): InputEditor | undefined {
  return useLoaded(editors[`../inputs/${kind}/index.tsx`] ?? editors['../inputs/text/index.tsx']);
}
