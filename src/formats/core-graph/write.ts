import { Document } from 'yaml';
import { type Core, CORE_GRAPH_FORMAT, CORE_GRAPH_VERSION, type CoreGraph } from '../../model/core-graph';
import { applyHouseStyle, printDocument } from '../edit-document';

export const writtenCore = ({ name, role, widthUm, heightUm }: Partial<Core>): Record<string, unknown> => ({
  name,
  role,
  width: widthUm,
  height: heightUm,
});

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
