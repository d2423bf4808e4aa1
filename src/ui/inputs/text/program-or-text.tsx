import type { StudyInput } from '../../../studies/contract';
import { type ProgramInput, programInput } from '../../../studies/program-input';
import type { EditorProps, InputEditor } from '../../view-contract';
import { editor as programEditor } from '../program';
import { editor as textEditor } from '.';

/** For a kind of input that is C or some other text. Where it holds a `program`, the C shows its heat. */
export const programOrTextEditor: InputEditor<StudyInput> = {
  Editor: (props) =>
    programInput.recognises(props.sources.files) === true ? (
      <programEditor.Editor
        {...props}
        loaded={
          props.loaded && 'program' in props.loaded.input ? (props as EditorProps<ProgramInput>).loaded : null
        }
      />
    ) : (
      <textEditor.Editor {...props} />
    ),
};
