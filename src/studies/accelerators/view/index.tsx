import type { ReactElement } from 'react';
import { regionPart } from '../../../ui/inputs/program/regions';
import type { StudyView } from '../../../ui/view-contract';
import type { ProgramInput } from '../../program-input';
import type { Design } from '../design';
import type { Detail } from '../detail';
import type { Knobs } from '../knobs';
import { traitsOfConfiguration } from '../../../hardware/accelerator/configuration-traits';
import { AcceleratorCards } from './AcceleratorCards';
import { Merging } from './Merging';
import type { Props } from './props';
import { RegionTree } from './RegionTree';
import '../../../ui/diagram/diagram.css';
import './tree.css';
import './cards.css';

function Details(props: Props): ReactElement {
  return (
    <>
      {props.explained && <Merging program={props.input.program} detail={props.explained.detail} />}
      <AcceleratorCards {...props} />
    </>
  );
}

export const view: StudyView<ProgramInput, Knobs, Design, Detail> = {
  title: 'Region tree',
  Picture: RegionTree,
  Details,
  partsOf: ({ accelerators }) => accelerators.map(({ region }) => regionPart(region)),
  linesOf: ({ accelerators, merges = [] }) =>
    new Map([
      ...accelerators.map((each): [string, string] => [
        each.name ?? `region ${each.region}`,
        traitsOfConfiguration(each).join(', '),
      ]),
      ['Merges', String(merges.length)],
    ]),
};
