import { type AccessNode, channelName } from '../../model/access-graph';
import { denoised } from '../../model/distribution';
import { formatCount, formatNumber } from '../../model/quantity';
import { cached, largest } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type Component, type Design, type PartitionProblem, placeKey } from './design';
import { Estimator, type Mapping } from './estimator';
import { specificationOf } from './specification';

const MOST_FAULTS = 10;
const estimators = new WeakMap<PartitionProblem, Estimator>();

export const estimatorOf = (problem: PartitionProblem): Estimator =>
  cached(estimators, problem, () => new Estimator(specificationOf(problem.input.graph), problem.knobs));

export function canHold({ kind }: Component, node: AccessNode): boolean {
  if (node.kind !== 'behaviour') return node.kind === 'variable';
  return kind !== 'memory' && (kind === 'asic' ? node.hardware : node.software) !== undefined;
}

export function mappingOf(
  { specification, components, knobs }: Estimator,
  design: Design,
): Mapping | { violations: string[] } {
  const { nodes, channels, objects } = specification;
  const faults: string[] = [];
  const unplaced = new Map(nodes.slice(0, objects).map(({ name }, object) => [name, object]));
  const mapping = { homes: new Uint8Array(objects), buses: new Uint8Array(channels.length) };
  for (const { component, objects: names } of design.parts) {
    const home = components.findIndex(({ name }) => name === component);
    if (home < 0) faults.push(`There is no component ${component}.`);
    for (const name of names) {
      const object = unplaced.get(name);
      unplaced.delete(name);
      if (object === undefined) faults.push(`${name} is listed twice, or is no behaviour or variable.`);
      else if (home >= 0 && !canHold(components[home], nodes[object]))
        faults.push(`${name} cannot be built on ${component}.`);
      else mapping.homes[object] = home;
    }
  }
  faults.push(...[...unplaced.keys()].map((name) => `${name} is on no component.`));
  const unrouted = new Map(channels.map((channel, index) => [channelName(specification, channel), index]));
  design.buses.forEach((names, bus) => {
    if (bus >= knobs.buses && names.length > 0)
      faults.push(`The design needs more than ${formatCount(knobs.buses, 'bus', 'buses')}.`);
    for (const name of names) {
      const channel = unrouted.get(name);
      unrouted.delete(name);
      if (channel === undefined) faults.push(`${name} is listed twice, or is no channel.`);
      else mapping.buses[channel] = bus;
    }
  });
  return faults.length > 0 ? { violations: faults.slice(0, MOST_FAULTS) } : mapping;
}

/** What the estimator's latest mapping breaks, in words. */
export function describeExcesses(estimator: Estimator): string[] {
  const sentences: string[] = [];
  estimator.forEachExcess((value, limit, what, owner) => {
    const amount = what === 'time' ? `takes ${formatNumber(value)}` : `needs ${formatCount(value)} ${what}`;
    sentences.push(`${owner} ${amount}, over its limit of ${formatCount(limit)}.`);
  });
  return sentences;
}

export function evaluate(problem: PartitionProblem, design: Design): Evaluation {
  const estimator = estimatorOf(problem);
  const mapping = mappingOf(estimator, design);
  if ('violations' in mapping) return mapping;
  const { size, time, pins, components, specification } = estimator.estimate(mapping);
  const { forced, forbidden } = problem.choices;
  const violations = describeExcesses(estimator);
  mapping.homes.forEach((home, object) => {
    const { name } = specification.nodes[object];
    components.forEach((component, index) => {
      if ((index === home ? forbidden : forced).includes(placeKey(name, component.name)))
        violations.push(`${name} is ${index === home ? 'forbidden' : 'forced'} to be on ${component.name}.`);
    });
  });
  const metrics = {
    size: denoised(size),
    time: denoised(time),
    pins: largest(components.keys(), (home) => (components[home].kind === 'asic' ? pins[home] : 0)),
  };
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
