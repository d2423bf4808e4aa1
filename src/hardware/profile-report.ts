import { footprintInLoop } from '../model/footprint';
import type { Dependence, Evidence, Program, RegionKind } from '../model/program';
import { accessesIn, forbiddenReason, regionEntries } from '../model/program-queries';
import type { SoftwareTime } from './software-time';

export interface RegionReport {
  id: number;
  parent: number | null;
  kind: RegionKind;
  function: string | null;
  file: string | null;
  line: number | null;
  endLine: number | null;
  label?: string;
  entries: number;
  iterations?: number;
  loop?: number;
  /** Estimated CPU cycles, callees included. */
  cycles: number;
  forbidden?: string;
}

export interface AccessReport {
  id: number;
  kind: 'load' | 'store';
  array: string;
  line: number;
  /** A stream's address is affine in this loop and in those inside it. */
  pattern: 'stream' | 'irregular';
  strideBytes: number | null;
  /** Elements touched in one entry of the loop. */
  footprint: number;
  evidence: Evidence;
}

export interface DependenceReport {
  kind: Dependence['kind'];
  /** The array or the variable. */
  name: string;
  fromLine: number;
  toLine: number;
  distance: number;
  evidence: Evidence;
}

export interface LoopReport {
  id: number;
  function: string;
  file: string;
  line: number;
  label?: string;
  entries: number;
  iterations: number;
  accesses: AccessReport[];
  dependences: DependenceReport[];
}

export function reportRegion(time: SoftwareTime, id: number): RegionReport {
  const { program, counts } = time;
  const { parent, kind, line, endLine, label, loop, function: owner } = program.regions[id];
  const { name = null, file = null } = program.functions[owner] ?? {};
  return {
    id,
    parent,
    kind,
    function: name,
    file,
    line: line || null,
    endLine: endLine || null,
    label,
    entries: regionEntries(program, counts, id),
    iterations: loop === undefined ? undefined : counts.iterations(loop),
    loop,
    cycles: time.regionCycles(id),
    forbidden: forbiddenReason(program, id),
  };
}

function reportDependence(
  { accesses, operations, loops }: Program,
  loop: number,
  dependence: Dependence,
): DependenceReport {
  const { kind, distance } = dependence;
  if (dependence.kind === 'scalar') {
    const { line } = loops[loop];
    return {
      kind,
      name: operations[dependence.phi].name ?? 'a temporary',
      fromLine: line,
      toLine: line,
      distance,
      evidence: 'affine',
    };
  }
  const [fromLine, toLine] = [dependence.from, dependence.to].map(
    (access) => operations[accesses[access].operation].line,
  );
  return {
    kind,
    name: accesses[dependence.to].array,
    fromLine,
    toLine,
    distance,
    evidence: dependence.evidence,
  };
}

export function reportLoop({ program, counts }: SoftwareTime, id: number): LoopReport {
  const { blocks, line, label, dependences, function: owner } = program.loops[id];
  const accesses = accessesIn(program, blocks).map((access): AccessReport => {
    const { kind, array, operation, strides } = program.accesses[access];
    const stride = strides.find(({ loop }) => loop === id);
    const { elements, evidence } = footprintInLoop(program, access, id);
    const pattern = stride ? 'stream' : 'irregular';
    return {
      id: access,
      kind,
      array,
      line: program.operations[operation].line,
      pattern,
      strideBytes: stride?.bytes ?? null,
      footprint: elements,
      evidence,
    };
  });
  const reports = dependences.map((dependence) => reportDependence(program, id, dependence));
  return {
    id,
    function: program.functions[owner].name,
    file: program.functions[owner].file,
    line,
    label,
    entries: counts.loopEntries(id),
    iterations: counts.iterations(id),
    accesses,
    dependences: [...new Map(reports.map((report) => [JSON.stringify(report), report])).values()],
  };
}
