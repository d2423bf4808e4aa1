import { FilesEditor } from '../../editor/FilesEditor';
import type { InputEditor } from '../../view-contract';

export const editor: InputEditor = {
  Editor: ({ sources, diagnostics }) => <FilesEditor sources={sources} diagnostics={diagnostics} />,
};
