import { listedKey, versionPart } from '../../../model/candidates';
import type { StudyView } from '../../../ui/view-contract';
import type { CandidatesInput } from '../../candidates-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { RegionsPicture } from './RegionsPicture';
import { RegionTables } from './RegionTables';
import { partOf } from './shown-regions';
import './regions.css';

export const view: StudyView<CandidatesInput, Knobs, Design, Detail> = {
  title: 'Regions',
  Picture: RegionsPicture,
  Details: RegionTables,
  partsOf: ({ regions }) =>
    regions.flatMap((entry) => [
      partOf(entry),
      ...(entry.region === undefined ? [versionPart(listedKey(entry), entry.version)] : []),
    ]),
  linesOf: ({ regions }) =>
    new Map(regions.map((entry) => [listedKey(entry), entry.traits ?? `version ${entry.version}`])),
};
