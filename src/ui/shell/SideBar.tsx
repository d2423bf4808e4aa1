import { lazy, type ReactElement, Suspense } from 'react';
import { IS_EMBEDDED } from '../store/address';
import { useDocument } from '../store/document';
import { Guard } from '../widgets/Guard';
import { StudyList } from './StudyList';

const LessonPanel = lazy(() => import('../lessons/LessonPanel'));

/** A lesson takes the place of the list of studies. */
export function SideBar(): ReactElement | null {
  const text = useDocument((state) => state.document.lesson?.text);
  if (text === undefined) return IS_EMBEDDED ? null : <StudyList />;
  return (
    <Guard retryOn={text}>
      <Suspense>
        <LessonPanel />
      </Suspense>
    </Guard>
  );
}
