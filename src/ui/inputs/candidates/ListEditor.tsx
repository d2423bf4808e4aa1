import { type ReactElement, useMemo } from 'react';
import { listedKey, listedPart, versionPart } from '../../../model/candidates';
import type { ListInput } from '../../../studies/candidates-input';
import { LinkedText } from '../../editor/LinkedText';
import type { EditorProps } from '../../view-contract';

/** A list as text, with the rows of the chosen versions and of the hovered region lit. */
export function ListEditor({ loaded, chosen, ...props }: EditorProps<ListInput>): ReactElement {
  const regions = loaded?.sources === props.sources ? loaded.input.regions : undefined;
  const marks = useMemo(
    () =>
      regions?.flatMap((region) =>
        region.versions.flatMap(({ place }, index) =>
          [listedPart(listedKey(region)), versionPart(listedKey(region), index + 1)].map((part) => ({
            part,
            place,
          })),
        ),
      ),
    [regions],
  );
  const versions = useMemo(() => {
    const whole = new Set(regions?.map((region) => listedPart(listedKey(region))));
    return chosen.filter((part) => !whole.has(part));
  }, [regions, chosen]);
  return <LinkedText {...props} chosen={versions} marks={marks} />;
}
