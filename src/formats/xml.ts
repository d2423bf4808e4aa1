import { parseXml as parse, XmlElement as ParsedElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { InputError, type Place } from '../model/input-error';
import { MOST_NESTING } from './limits';
import { locator } from './lines';

/** Names of elements and attributes are without their namespace prefixes. */
export interface XmlElement {
  name: string;
  attributes: ReadonlyMap<string, string>;
  children: XmlElement[];
  /** Its own text, without that of its children. */
  text: string;
  /** The same in pieces, as its children part it. */
  texts: string[];
  place: Place;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The root element. Entities that a document defines are refused, so none can inflate or fetch anything. */
export function parseXml(file: string, text: string): XmlElement {
  const placeAt = locator(file, text);
  const tooDeep = `elements are nested deeper than the limit of ${MOST_NESTING}`;
  const convert = ({ name, attributes, children, start }: ParsedElement, depth: number): XmlElement => {
    if (depth > MOST_NESTING) throw new InputError(tooDeep, placeAt(start));
    const texts = children.flatMap((child) => (child instanceof XmlText ? child.text : []));
    return {
      name: localName(name),
      attributes: new Map(Object.entries(attributes).map(([key, value]) => [localName(key), value])),
      children: children.flatMap((child) =>
        child instanceof ParsedElement ? convert(child, depth + 1) : [],
      ),
      text: texts.join(''),
      texts,
      place: placeAt(start),
    };
  };
  let root: ParsedElement | null;
  try {
    root = parse(text, { includeOffsets: true }).root;
  } catch (error) {
    // The library's only other failure is to run out of stack.
    if (!(error instanceof XmlError)) throw new InputError(tooDeep, { file });
    const cause = error.message.split(' (line ')[0];
    throw new InputError(`not well-formed XML: ${cause}`, { file, line: error.line, column: error.column });
  }
  if (!root) throw new InputError('there is no XML element in it', { file });
  return convert(root, 1);
}

/** The elements at the end of a path of names, below `element`. */
export function elementsAt(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, step) => parents.flatMap(({ children }) => children.filter(({ name }) => name === step)),
    [element],
  );
}
