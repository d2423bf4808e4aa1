import { fixed } from '../../model/distribution';
import { InputError, type Place, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { groupBy, range, sum } from '../../search/collections';
import { greatestCommonDivisor } from '../../search/linear-bounds';
import { elementsAt, type XmlElement } from '../xml';
import { readAmount, readWhole } from '../amounts';
import { checkSize, type Draft, listOf } from './draft';

interface Channel {
  source: string;
  target: string;
  produced: number;
  consumed: number;
  tokens: number;
  tokenSize: number;
  place: Place;
}

function attribute({ attributes, name, place }: XmlElement, key: string): string {
  const value = attributes.get(key);
  if (value === undefined) throw new InputError(`<${name}> lacks ${key}`, place);
  return value;
}

/** How often each actor fires in one iteration: the least whole numbers that balance every channel. */
function repetitionVector(actors: readonly string[], channels: readonly Channel[]): Map<string, number> {
  const touching = groupBy(
    channels.flatMap((channel) => [channel.source, channel.target].map((actor) => ({ actor, channel }))),
    ({ actor }) => actor,
  );
  const firings = new Map<string, number>();
  for (const first of actors) {
    if (firings.has(first)) continue;
    const component = new Map([[first, 1]]);
    for (const actor of component.keys()) {
      for (const { channel } of touching.get(actor) ?? []) {
        const { source, target, produced, consumed, place } = channel;
        const [other, ownRate, otherRate] =
          actor === source ? [target, produced, consumed] : [source, consumed, produced];
        const moved = (component.get(actor) ?? 1) * ownRate;
        if (component.has(other)) {
          if (component.get(other) === moved / otherRate) continue;
          throw new InputError(
            `the rates are inconsistent: the channel from ${source} to ${target} (${produced} to ${consumed}) cannot be balanced with the others among ${listOf([...component.keys()])}`,
            place,
          );
        }
        const scale = otherRate / greatestCommonDivisor(moved, otherRate);
        if (scale > 1) for (const [name, count] of component) component.set(name, count * scale);
        component.set(other, (moved * scale) / otherRate);
        checkSize(Math.max(component.get(first) ?? 0, component.get(other) ?? 0), 0, place);
      }
    }
    for (const [name, count] of component) firings.set(name, count);
  }
  return firings;
}

/** One edge for each pair of firings that pass tokens. An initial token comes from an earlier iteration. */
function expand(
  { source, target, produced, consumed, tokens, tokenSize, place }: Channel,
  firings: Map<string, number>,
  nameOf: (actor: string, firing: number) => string,
): Draft['edges'] {
  const [sources, targets] = [source, target].map((actor) => firings.get(actor) ?? 1);
  return range(targets).flatMap((firing) => {
    const edges: Draft['edges'] = [];
    const end = (firing + 1) * consumed - tokens;
    for (let token = end - consumed; token < end;) {
      const producer = Math.floor(token / produced);
      const next = Math.min(end, (producer + 1) * produced);
      const distance = Math.abs(Math.floor(producer / sources));
      edges.push({
        source: nameOf(source, producer + distance * sources),
        target: nameOf(target, firing),
        volume: (next - token) * tokenSize,
        distance,
        place,
      });
      token = next;
    }
    return edges;
  });
}

/** SDF3's XML, expanded to single rate. */
export function draftOfSdf3(file: string, root: XmlElement): Draft {
  const [graph] = elementsAt(root, 'applicationGraph', 'sdf');
  if (!graph)
    throw new InputError(
      'there is no <sdf> graph in an <applicationGraph>; cyclo-static and scenario graphs are not read',
      root.place,
    );
  const byName = (elements: XmlElement[], key: string): Map<string, XmlElement> =>
    new Map(elements.map((element) => [attribute(element, key), element]));
  const actors = byName(elementsAt(graph, 'actor'), 'name');
  const [actorFacts, channelFacts] = ['actor', 'channel'].map((kind) =>
    byName(elementsAt(root, 'applicationGraph', 'sdfProperties', `${kind}Properties`), kind),
  );

  const rateAt = (channel: XmlElement, end: 'src' | 'dst'): number => {
    const [actor, name] = [attribute(channel, `${end}Actor`), attribute(channel, `${end}Port`)];
    const port = actors.get(actor)?.children.find(({ attributes }) => attributes.get('name') === name);
    if (!port) throw new InputError(`there is no actor ${actor} with a port ${name}`, channel.place);
    const rate = readWhole(attribute(port, 'rate'), `the rate of ${actor}.${name}`, port.place);
    if (rate === 0 || rate > 1e9)
      throw new InputError(`the rate of ${actor}.${name} must be from 1 to a billion`, port.place);
    return rate;
  };
  const channels = elementsAt(graph, 'channel').map((channel): Channel => {
    const size = channelFacts
      .get(channel.attributes.get('name') ?? '')
      ?.children.find(({ name }) => name === 'tokenSize');
    return {
      source: attribute(channel, 'srcActor'),
      target: attribute(channel, 'dstActor'),
      produced: rateAt(channel, 'src'),
      consumed: rateAt(channel, 'dst'),
      tokens: readWhole(channel.attributes.get('initialTokens') ?? '0', 'the initial tokens', channel.place),
      tokenSize: size ? readAmount(attribute(size, 'sz'), 'the token size', size.place) : 1,
      place: channel.place,
    };
  });

  const firings = repetitionVector([...actors.keys()], channels);
  const total = sum(firings.values(), Number);
  checkSize(
    total,
    sum(channels, ({ source, target }) => (firings.get(source) ?? 0) + (firings.get(target) ?? 0)),
    { file },
  );
  const nameOf = (actor: string, firing: number): string =>
    firings.get(actor) === 1 ? actor : `${actor}#${firing + 1}`;
  const ambiguous: string[] = [];
  const tasks = [...actors].flatMap(([actor, { place }]) => {
    const processors = actorFacts.get(actor)?.children.filter(({ name }) => name === 'processor') ?? [];
    const defaults = processors.filter(({ attributes }) => attributes.get('default') === 'true');
    if (defaults.length > 1) ambiguous.push(actor);
    const given = (defaults.at(0) ?? processors.at(0))?.children.find(({ name }) => name === 'executionTime');
    const time = given && fixed(readAmount(attribute(given, 'time'), `the time of ${actor}`, given.place));
    return range(firings.get(actor) ?? 1).map((firing) => ({ name: nameOf(actor, firing), time, place }));
  });
  const notes = [
    total > actors.size &&
      `its ${formatCount(actors.size, 'actor')} fire as ${formatCount(total, 'task')} in each iteration`,
    ambiguous.length > 0 && `of the several default processors for ${listOf(ambiguous)}, the first is used`,
  ];
  return {
    tasks,
    edges: channels.flatMap((channel) => expand(channel, firings, nameOf)),
    warnings: notes.flatMap((note) => (note ? warning(note, { file }) : [])),
  };
}
