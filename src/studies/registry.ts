import { accelerators } from './accelerators/study';
import { busLayout } from './bus-layout/study';
import { busMatrix } from './bus-matrix/study';
import { busSchedule } from './bus-schedule/study';
import { busWidth } from './bus-width/study';
import { chip } from './chip/study';
import type { Study } from './contract';
import { coprocessors } from './coprocessors/study';
import { datapath } from './datapath/study';
import { fifoOrder } from './fifo-order/study';
import { folding } from './folding/study';
import { functions } from './functions/study';
import { kernelMerge } from './kernel-merge/study';
import { lattice } from './lattice/study';
import { unknownStudy } from './listing';
import { multiprocessor } from './multiprocessor/study';
import { rateLaws } from './rate-laws/study';
import { partition } from './partition/study';
import { regions } from './regions/study';
import { sequences } from './sequences/study';
import { sharing } from './sharing/study';
import { stream } from './stream/study';
import { windows } from './windows/study';
import { pragmas } from './pragmas/study';
import { ddr } from './ddr/study';
import { unroll } from './unroll/study';

export const STUDIES: readonly Study[] = [
  accelerators,
  regions,
  functions,
  windows,
  pragmas,
  unroll,
  ddr,
  sequences,
  datapath,
  kernelMerge,
  folding,
  rateLaws,
  sharing,
  lattice,
  multiprocessor,
  coprocessors,
  stream,
  partition,
  fifoOrder,
  busLayout,
  busMatrix,
  busWidth,
  busSchedule,
  chip,
];

export function findStudy(id: string): Study | undefined {
  return STUDIES.find((study) => study.id === id);
}

/** For a study named by a stored design. */
export function requireStudy(id: string): Study {
  const study = findStudy(id);
  if (!study) throw unknownStudy(id);
  return study;
}
