import type { ReactElement, SyntheticEvent } from 'react';
import type { Sources } from '../../../model/source-file';
import { editSources } from '../../store/reading';
import { Dialog } from '../../widgets/Dialog';

const FIELDS = [
  { name: 'defines', label: 'Macros (-D)', example: 'N=128' },
  { name: 'includeDirectories', label: 'Header folders (-I)', example: 'utilities' },
  { name: 'arguments', label: 'Program arguments', example: 'input.data' },
] as const;

export function BuildDialog({ sources, onClose }: { sources: Sources; onClose(): void }): ReactElement {
  const apply = (event: SyntheticEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const [defines, includeDirectories, words] = FIELDS.map(({ name }) =>
      String(form.get(name))
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean),
    );
    const stdin = String(form.get('stdin'));
    const build = {
      includeDirectories,
      defines: defines.map((macro) => macro.replace(/^-D\s*/, '')),
      arguments: words,
      ...(stdin ? { stdin } : {}),
    };
    editSources({ ...sources, build });
    onClose();
  };
  return (
    <Dialog title="Build and run" onClose={onClose}>
      <form className="form" onSubmit={apply}>
        {FIELDS.map(({ name, label, example }, index) => (
          <label key={name}>
            {label}, one to a line
            <textarea
              name={name}
              rows={2}
              placeholder={example}
              defaultValue={sources.build[name].join('\n')}
              spellCheck={false}
              data-autofocus={index === 0 || undefined}
            />
          </label>
        ))}
        <label>
          Standard input
          <select name="stdin" defaultValue={sources.build.stdin ?? ''}>
            <option value="">Empty</option>
            {sources.files.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
        <p className="muted">The program can open the files in the tabs, and no others.</p>
        <button className="primary">Apply</button>
      </form>
    </Dialog>
  );
}
