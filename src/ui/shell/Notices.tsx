import type { ReactElement } from 'react';
import { dismiss, useNotices } from '../store/notices';
import { IconButton } from '../widgets/Icon';

export function Notices(): ReactElement {
  return (
    <div className="notices" aria-live="polite">
      {useNotices((state) => state.notices).map((notice) => (
        <div
          key={notice.text}
          className={`callout ${notice.tone}`}
          role={notice.tone === 'info' ? 'status' : 'alert'}
        >
          <span>{notice.text}</span>
          <IconButton name="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
