import type { ReactElement, ReactNode } from 'react';
import type { Diagnostic } from '../../model/input-error';
import { baseName, type SourceFile } from '../../model/source-file';
import { IconButton } from '../widgets/Icon';

interface FileTabsProps {
  files: readonly SourceFile[];
  current: string;
  diagnostics: readonly Diagnostic[];
  onPick(name: string): void;
  onRemove(name: string): void;
  children?: ReactNode;
}

export function FileTabs({
  files,
  current,
  diagnostics,
  onPick,
  onRemove,
  children,
}: FileTabsProps): ReactElement {
  const hasError = (name: string): boolean =>
    diagnostics.some(({ file, severity }) => file === name && severity === 'error');
  return (
    <div className="file-bar">
      <div className="file-tabs" role="group" aria-label="Files">
        {files.map(({ name }) => (
          <button
            key={name}
            type="button"
            className="tab"
            aria-pressed={name === current}
            title={name}
            onClick={() => onPick(name)}
          >
            {baseName(name)}
            {hasError(name) && (
              <span className="error-mark" role="img" aria-label=", has errors">
                {' '}
                ✕
              </span>
            )}
          </button>
        ))}
      </div>
      {files.length > 1 && (
        <IconButton name="minus" label={`Remove ${baseName(current)}`} onClick={() => onRemove(current)} />
      )}
      {children}
    </div>
  );
}
