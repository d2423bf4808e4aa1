import { type KeyboardEvent, type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { Icon } from './Icon';

export interface MenuItem {
  label: string;
  hint?: string;
  /** Starts a group with this heading. */
  heading?: string;
  run(): void;
}

interface MenuProps {
  label: ReactNode;
  /** Called when the menu opens, so that the items are current. */
  items(): MenuItem[];
}

export function Menu({ label, items }: MenuProps): ReactElement {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const buttons = (): HTMLElement[] => [...(root.current?.querySelectorAll('button') ?? [])];
  const close = (): void => {
    setOpen(false);
    buttons()[0].focus();
  };

  useEffect(() => {
    if (!open) return undefined;
    root.current?.querySelector<HTMLElement>('[role=menuitem]')?.focus();
    const closeIfOutside = (event: Event): void => {
      if (!root.current?.contains(event.target as Node)) setOpen(false);
    };
    const events = ['pointerdown', 'focusin'];
    events.forEach((name) => document.addEventListener(name, closeIfOutside));
    return () => events.forEach((name) => document.removeEventListener(name, closeIfOutside));
  }, [open]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const entries = buttons().slice(1);
    const at = entries.indexOf(document.activeElement as HTMLElement);
    const target = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (event.key === 'Escape') close();
    if (target === undefined) return;
    event.preventDefault();
    setOpen(true);
    entries.at(target % entries.length)?.focus();
  };

  return (
    <div className="menu" ref={root} onKeyDown={onKeyDown}>
      <button
        type="button"
        className="quiet"
        aria-haspopup="menu"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {label}
        <Icon name="down" />
      </button>
      {open && (
        <div className="menu-list" role="menu">
          {items().map((item, index) => (
            <div key={index} role="none">
              {item.heading && (
                <div className="eyebrow" role="presentation">
                  {item.heading}
                </div>
              )}
              <button
                type="button"
                role="menuitem"
                onClick={() => {
                  close();
                  item.run();
                }}
              >
                {item.label}
                {item.hint && <small>{item.hint}</small>}
              </button>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
