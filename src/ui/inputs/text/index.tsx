import { LinkedText } from '../../editor/LinkedText';
import type { StudyInput } from '../../../studies/contract';
import type { InputEditor } from '../../view-contract';

export const editor: InputEditor<StudyInput> = {
  Editor: ({ loaded, ...props }) => (
    <LinkedText {...props} marks={loaded?.sources === props.sources ? loaded.input.marks : undefined} />
  ),
};
