import type { ReactElement } from 'react';
import { type CandidatesInput, isProgram } from '../../../studies/candidates-input';
import { programInput } from '../../../studies/program-input';
import type { EditorProps, InputEditor } from '../../view-contract';
import { editor as programEditor } from '../program';
import { ListEditor } from './ListEditor';

/** The files decide, since the last input that was read without error may be of the other sort. */
function CandidatesEditor({ loaded, ...props }: EditorProps<CandidatesInput>): ReactElement {
  const { input, sources } = loaded ?? { sources: props.sources };
  return programInput.recognises(props.sources.files) === true ? (
    <programEditor.Editor {...props} loaded={isProgram(input) ? { input, sources } : null} />
  ) : (
    <ListEditor {...props} loaded={input && !isProgram(input) ? { input, sources } : null} />
  );
}

export const editor: InputEditor<CandidatesInput> = { Editor: CandidatesEditor };
