import type { ReactElement } from 'react';
import { PictureOrCode } from '../../../ui/inputs/kernel/PictureOrCode';
import type { StudyView, ViewProps } from '../../../ui/view-contract';
import type { KernelInput } from '../../kernel-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Animation } from './Animation';
import './windows.css';

function Picture({ input, design, explained }: ViewProps<KernelInput, Knobs, Design, Detail>): ReactElement {
  if (!design || !explained)
    return <p className="placeholder">{design ? 'Drawing…' : 'No design is selected.'}</p>;
  const animation = (
    <Animation
      key={JSON.stringify([explained.design, explained.detail.geometry])}
      program={input.program}
      {...explained}
    />
  );
  return <PictureOrCode pictures={{ Window: animation }} code={explained.detail.code} />;
}

export const view: StudyView<KernelInput, Knobs, Design, Detail> = {
  title: 'Window and buffer',
  Picture,
  partsOf: () => [],
};
