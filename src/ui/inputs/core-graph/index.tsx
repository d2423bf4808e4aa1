import { type ReactElement, useMemo } from 'react';
import { writeCoreGraph } from '../../../formats/core-graph/write';
import { CORE_ROLES, type CoreGraph, DEFAULT_MBPS, DEFAULT_SIDE_UM } from '../../../model/core-graph';
import { formatNumber, formatQuantity } from '../../../model/quantity';
import { type CoreGraphInput, corePart, linkPart } from '../../../studies/core-graph-input';
import type { EditableGraph } from '../../graph-editor/editable-graph';
import { GraphEditor } from '../../graph-editor/GraphEditor';
import type { EditorProps, InputEditor } from '../../view-contract';
import type { Size } from '../../widgets/use-size';
import { applyEdit, changeCore, setLoad } from './actions';
import { LoadField, NameField, RoleField, SideField } from './fields';
import { outlineOf } from './outline';

const describeSize = ({ width, height }: Size): string =>
  `${formatNumber(width)} × ${formatNumber(height)} µm`;

const LEGEND = CORE_ROLES.map((role) => (
  <span key={role}>
    <svg viewBox="-8 -8 16 16" aria-hidden="true">
      <path className="node-outline" data-role={role} d={outlineOf(role, 13, 13)} />
    </svg>
    {role}
  </span>
));

const STARTER = {
  hint: 'Start from one processor and one memory',
  text(): string {
    const size = { widthUm: DEFAULT_SIDE_UM, heightUm: DEFAULT_SIDE_UM };
    return writeCoreGraph({
      cores: [
        { name: 'CPU', role: 'master', ...size },
        { name: 'RAM', role: 'memory', ...size },
      ],
      links: [{ source: 0, target: 1, mbps: DEFAULT_MBPS }],
    });
  },
};

function editable({ cores, links }: CoreGraph): EditableGraph {
  const name = (core: number): ReactElement => <NameField core={cores[core]} />;
  const role = (core: number): ReactElement => <RoleField core={cores[core]} />;
  const width = (core: number): ReactElement => <SideField core={cores[core]} side="width" />;
  const height = (core: number): ReactElement => <SideField core={cores[core]} side="height" />;
  const load = (link: number): ReactElement => {
    const { source, target, mbps } = links[link];
    return <LoadField ends={{ source: cores[source].name, target: cores[target].name }} mbps={mbps} />;
  };
  return {
    title: 'Core graph',
    nouns: { node: 'core', link: 'link' },
    nodes: cores.map((core) => {
      const size = { width: core.widthUm, height: core.heightUm };
      return {
        ...size,
        name: core.name,
        role: core.role,
        part: corePart(core.name),
        description: `${core.name}, ${core.role}, ${describeSize(size)}`,
        outline: (across, down) => outlineOf(core.role, across, down),
      };
    }),
    links: links.map(({ source, target, mbps }) => ({
      source,
      target,
      weight: mbps,
      label: formatNumber(mbps),
      part: linkPart(cores[source].name, cores[target].name),
      description: `${cores[source].name} to ${cores[target].name}, ${formatQuantity(mbps, 'Mbps')}`,
    })),
    add(added, typicalSide = DEFAULT_SIDE_UM) {
      const side = Number(typicalSide.toPrecision(2));
      applyEdit({ kind: 'addCore', core: { name: added, role: 'both', widthUm: side, heightUm: side } });
    },
    connect: (ends) => setLoad(ends, DEFAULT_MBPS),
    remove: (part) =>
      applyEdit('node' in part ? { kind: 'removeCore', name: part.node } : { kind: 'removeLink', ...part }),
    resizing: {
      describe: describeSize,
      resize: (core, size) => changeCore(core, { widthUm: size.width, heightUm: size.height }),
    },
    legend: LEGEND,
    nodeFields: (core) => [
      <>
        {name(core)}
        {role(core)}
      </>,
      <>
        {width(core)} × {height(core)} µm
        <span className="spacer" />
      </>,
    ],
    linkFields: (link) => (
      <>
        {load(link)} Mbps <span className="muted">or type a unit: 200 MB/s</span>
      </>
    ),
    nodeColumns: { Name: name, Role: role, 'Width µm': width, 'Height µm': height },
    linkColumns: { Mbps: load },
  };
}

function CoreGraphEditor({ loaded, ...props }: EditorProps<CoreGraphInput>): ReactElement {
  const graph = loaded?.input.graph;
  return (
    <GraphEditor {...props} graph={useMemo(() => graph && editable(graph), [graph])} starter={STARTER} />
  );
}

export const editor: InputEditor<CoreGraphInput> = { Editor: CoreGraphEditor };
