import type { ReactElement } from 'react';
import { PictureOrCode } from '../../../ui/inputs/kernel/PictureOrCode';
import type { StudyView, ViewProps } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { PragmasInput } from '../input';
import type { Knobs } from '../knobs';
import { Pruning } from './Pruning';
import { Template } from './Template';
import './pragmas.css';

function Picture({ input, design, explained }: ViewProps<PragmasInput, Knobs, Design, Detail>): ReactElement {
  if (!design || !explained)
    return <p className="placeholder">{design ? 'Drawing…' : 'No design is selected.'}</p>;
  const { detail } = explained;
  const pictures = {
    Accelerator: <Template program={input.program} detail={detail} />,
    Pruning: <Pruning steps={detail.pruning} />,
  };
  return <PictureOrCode pictures={pictures} code={detail.code} />;
}

export const view: StudyView<PragmasInput, Knobs, Design, Detail> = {
  title: 'Load, compute, store',
  Picture,
  partsOf: () => [],
};
