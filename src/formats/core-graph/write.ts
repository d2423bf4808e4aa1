import { Document, isPair, isScalar, visit } from 'yaml';
import { type Core, CORE_GRAPH_FORMAT, CORE_GRAPH_VERSION, type CoreGraph } from '../../model/core-graph';

export const writtenCore = ({ name, role, widthUm, heightUm }: Partial<Core>): Record<string, unknown> => ({
  name,
  role,
  width: widthUm,
  height: heightUm,
});

/** One line for each core, link or other plain record, and no quotation marks that are not needed. */
export function applyHouseStyle(document: Document): void {
  visit(document, {
    Scalar: (_, node) => void (node.type = undefined),
    Collection(_, node) {
      const isFlat = node.items.every((item) => isScalar(isPair(item) ? item.value : item));
      node.flow = isFlat && node !== document.contents;
    },
  });
}

export const printDocument = (document: Document): string => document.toString({ lineWidth: 0 });

/** A graph in our own YAML, with every size and role stated. */
export function writeCoreGraph({ cores, links }: CoreGraph, remarks: string[] = [], system?: object): string {
  const document = new Document({
    format: CORE_GRAPH_FORMAT,
    version: CORE_GRAPH_VERSION,
    cores: cores.map(writtenCore),
    links: links.map(({ source, target, mbps }) => ({
      source: cores[source].name,
      target: cores[target].name,
      mbps,
    })),
    system,
  });
  applyHouseStyle(document);
  document.commentBefore = [...remarks, 'Sizes are in µm.']
    .map((remark) => ` ${remark.replace(/\s/g, ' ')}`)
    .join('\n');
  return printDocument(document);
}
