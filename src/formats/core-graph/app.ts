import { InputError } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { range } from '../../search/collections';
import { MOST_CORES } from '../limits';
import { wordLines } from '../lines';
import { DATA_RATE, quoted, readNumber } from '../numbers';
import { assumedUnit, type Draft, withoutMirrors } from './draft';

/** The task graphs of network-on-chip mapping tools: a count, then `source target bandwidth`. */
export function draftOfApp(file: string, text: string): Draft {
  const [first, ...lines] = wordLines(file, text);
  if (first?.words.length !== 1 || !/^\d+$/.test(first.words[0]))
    throw new InputError(
      'an .app file starts with the number of cores, on a line of its own',
      first?.place ?? { file },
    );
  const count = Number(first.words[0]);
  if (count > MOST_CORES)
    throw new InputError(`there are more cores than the limit of ${MOST_CORES}`, first.place);

  const listed = lines.map(({ words, place }) => {
    if (words.length < 3)
      throw new InputError(
        `expected a source, a target and a load, but found ${formatCount(words.length, 'value')}`,
        place,
      );
    const [source, target] = words.map((word) => (/^\d+$/.test(word) ? String(Number(word)) : word));
    const [, , value, ...unit] = words;
    if (unit.length > 0 && DATA_RATE.scaleOf(unit.join('')) === undefined)
      throw new InputError(`${quoted(unit.join(' '))} follows the load, and is no unit of data rate`, place);
    return {
      source,
      target,
      mbps: readNumber(value + unit.join(''), 'the load', place, { dimension: DATA_RATE }),
      place,
    };
  });
  const used = new Set(listed.flatMap(({ source, target }) => [source, target]));
  const firstNumber = Number(!used.has('0') && used.has(String(count)));
  const warnings = lines.some(({ words }) => /\d$/.test(words.join(''))) ? [assumedUnit(file)] : [];
  return {
    file,
    cores: range(count).map((index) => ({ name: String(firstNumber + index), place: first.place })),
    links: withoutMirrors(listed, file, warnings),
    warnings,
  };
}
