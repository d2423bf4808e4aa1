import type { ReactElement, ReactNode } from 'react';
import type { ViewProps } from '../../view-contract';
import { PictureOrCode } from './PictureOrCode';

interface Props<Design, Detail> extends Pick<
  ViewProps<unknown, unknown, Design, Detail>,
  'design' | 'explained'
> {
  picturesOf(explained: { design: Design; detail: Detail }): Record<string, ReactNode>;
}

/** The pictures and the C of the design on screen, once it has been explained. */
export function KernelPictures<Design, Detail extends { code: string }>({
  design,
  explained,
  picturesOf,
}: Props<Design, Detail>): ReactElement {
  if (!design || !explained)
    return <p className="placeholder">{design ? 'Drawing…' : 'No design is selected.'}</p>;
  return <PictureOrCode pictures={picturesOf(explained)} code={explained.detail.code} />;
}
