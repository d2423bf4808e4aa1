import { KernelPictures } from '../../../ui/inputs/kernel/KernelPictures';
import type { StudyView } from '../../../ui/view-contract';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { PragmasInput } from '../input';
import type { Knobs } from '../knobs';
import { Pruning } from './Pruning';
import { Template } from './Template';
import './pragmas.css';

export const view: StudyView<PragmasInput, Knobs, Design, Detail> = {
  title: 'Load, compute, store',
  Picture: (props) => (
    <KernelPictures
      {...props}
      picturesOf={({ detail }) => ({
        Accelerator: <Template program={props.input.program} detail={detail} />,
        Pruning: <Pruning steps={detail.pruning} />,
      })}
    />
  ),
  partsOf: () => [],
};
