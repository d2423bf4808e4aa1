import { KernelPictures } from '../../../ui/inputs/kernel/KernelPictures';
import type { StudyView } from '../../../ui/view-contract';
import type { KernelInput } from '../../kernel-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Impacts } from './Impacts';
import './unroll.css';

export const view: StudyView<KernelInput, Knobs, Design, Detail> = {
  title: 'Impact of each factor',
  Picture: (props) => (
    <KernelPictures
      {...props}
      picturesOf={({ detail }) => ({
        Impact: <Impacts program={props.input.program} loops={detail.loops} />,
      })}
    />
  ),
  partsOf: () => [],
};
