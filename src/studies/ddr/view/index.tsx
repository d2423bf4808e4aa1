import { KernelPictures } from '../../../ui/inputs/kernel/KernelPictures';
import { partAtLine } from '../../../ui/inputs/kernel/parts';
import type { StudyView } from '../../../ui/view-contract';
import type { KernelInput } from '../../kernel-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Pipeline } from './Pipeline';
import { TimingDiagram } from './TimingDiagram';
import './ddr.css';

export const view: StudyView<KernelInput, Knobs, Design, Detail> = {
  title: 'Transfers',
  Picture: (props) => (
    <KernelPictures
      {...props}
      picturesOf={({ detail }) => {
        const part = partAtLine(props.input.program, detail.file, detail.line);
        return {
          'DDR timing': <TimingDiagram detail={detail} part={part} />,
          Pipeline: <Pipeline detail={detail} part={part} />,
        };
      }}
    />
  ),
  partsOf: () => [],
};
