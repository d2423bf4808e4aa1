import { KernelPictures } from '../../../ui/inputs/kernel/KernelPictures';
import type { StudyView } from '../../../ui/view-contract';
import type { KernelInput } from '../../kernel-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Animation } from './Animation';
import './windows.css';

export const view: StudyView<KernelInput, Knobs, Design, Detail> = {
  title: 'Window and buffer',
  Picture: (props) => (
    <KernelPictures
      {...props}
      picturesOf={(explained) => ({
        Window: (
          <Animation
            key={JSON.stringify([explained.design, explained.detail.geometry])}
            program={props.input.program}
            {...explained}
          />
        ),
      })}
    />
  ),
  partsOf: () => [],
};
