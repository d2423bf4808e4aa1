import { InputError, type Place } from '../../../model/input-error';
import type { SourceFile } from '../../../model/source-file';
import { requireText } from '../../decode';
import { locator } from '../../lines';
import { elementsAt, parseXml, type XmlElement } from '../../xml';
import { isZip, zipEntries } from '../../zip';
import { type Diagram, diagramOf } from './diagram';

const ATTRIBUTES = ['BlockType', 'Name', 'SID'];
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t' };

/** The sections of a classic .mdl, as the elements that an .slx would have. */
function parseMdl(file: string, text: string): XmlElement {
  const placeAt = locator(file, text);
  const element = (name: string, place: Place, attributes = new Map<string, string>()): XmlElement => ({
    name,
    attributes,
    children: [],
    text: '',
    texts: [],
    place,
  });
  const open = [element('', { file })];
  const valueOf = (written: string): string =>
    /^".*"$/.test(written)
      ? written.slice(1, -1).replace(/\\(.)/g, (_, sign: string) => ESCAPES[sign] ?? sign)
      : written;
  for (const { 0: line, index } of text.matchAll(/[^\s#].*|#.*/g)) {
    const [written, top] = [line.trimEnd(), open[open.length - 1]];
    const [key] = written.split(/\s/, 1);
    if (written.startsWith('#')) continue;
    if (written === '}') {
      if (open.length === 1) throw new InputError('this brace closes nothing', placeAt(index));
      open.pop();
    } else if (written.startsWith('"')) {
      // A long string goes on in the next line.
      const last = top.children.at(-1);
      if (last) last.text += valueOf(written);
    } else if (/^[\w.$]+\s*\{$/.test(written)) {
      open.push(element(key.replace('{', ''), placeAt(index)));
      top.children.push(open[open.length - 1]);
    } else {
      const parameter = element('P', top.place, new Map([['Name', key]]));
      top.children.push(Object.assign(parameter, { text: valueOf(written.slice(key.length).trim()) }));
      if (ATTRIBUTES.includes(key)) top.attributes = new Map([...top.attributes, [key, parameter.text]]);
    }
  }
  if (open.length > 1)
    throw new InputError(`the file ends before this ${open.at(-1)?.name} is closed`, open.at(-1)?.place);
  return open[0];
}

/** The parts of an .slx, or of a recent .mdl, which is the same package as text. */
function partsOf(file: SourceFile): Map<string, () => string> {
  if (isZip(file))
    return new Map(
      zipEntries(file).map((entry) => [
        entry.name,
        () => requireText({ name: file.name, content: entry.read() }),
      ]),
    );
  const [, ...parts] = requireText(file).split(/^__MWOPC_PART_BEGIN__ \/|^__MWOPC_PACKAGE_END__.*/m);
  return new Map(parts.map((part) => [part.split(/\s/, 1)[0], () => part.slice(part.indexOf('\n')).trim()]));
}

export function readDiagram(file: SourceFile): Diagram {
  const parts = partsOf(file);
  const partNamed = (name: string): XmlElement | undefined => {
    const read = parts.get(`simulink/${name}.xml`);
    return read && parseXml(`${file.name}/simulink/${name}.xml`, read());
  };
  const isPackage = parts.size > 0 || isZip(file);
  const root = isPackage ? partNamed('blockdiagram') : parseMdl(file.name, requireText(file));
  const model = root && ['Model', 'Library', 'Subsystem'].flatMap((name) => elementsAt(root, name)).at(0);
  if (!model)
    throw new InputError('this is not a Simulink model: it holds no block diagram', { file: file.name });
  return diagramOf(model, partNamed, ({ place }) => (isPackage ? { file: file.name } : place));
}
