import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import type { Prose } from '../../lessons/prose';

function draw(piece: Prose, key: number): ReactNode {
  if (typeof piece === 'string') return <Fragment key={key}>{piece}</Fragment>;
  if (piece.tag === 'img') return <img key={key} src={piece.src} alt={piece.alt} />;
  const children = piece.children.length > 0 ? piece.children.map(draw) : undefined;
  if (piece.tag === 'a')
    return (
      <a
        key={key}
        href={piece.href}
        title={piece.href.slice(0, 80)}
        target="_blank"
        rel="noopener noreferrer"
      >
        {children}
      </a>
    );
  return createElement(piece.tag, { key, start: piece.start }, children);
}

/** No string is ever taken as HTML. */
export const ProseView = ({ prose }: { prose: readonly Prose[] }): ReactElement => (
  <div className="prose">{prose.map(draw)}</div>
);
