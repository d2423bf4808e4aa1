import { type ReactElement, type ReactNode, useState } from 'react';
import { formatPercent, formatQuantity } from '../../../model/quantity';
import { hoverProps } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { busLabel } from '../connectivity';
import { accessPointsOf, clusterKey, type Design } from '../design';
import { isMet } from '../measure';
import { moveSlave } from '../move';
import type { Platform } from '../platform';
import { useIsLit } from './parts';
import { ARBITRATION_LABELS, coreParts, linkParts, type Props, usePlatform } from './props';

const MOST_NEED_ROWS = 60;

function LinkedRow({ parts, children }: { parts: string[]; children: ReactNode }): ReactElement {
  return (
    <tr className={useIsLit(parts) ? 'lit' : undefined} {...hoverProps(...parts)}>
      {children}
    </tr>
  );
}

function Table({
  caption,
  columns,
  children,
}: {
  caption: string;
  columns: string[];
  children: ReactNode;
}): ReactElement {
  return (
    <table>
      <caption>{caption}</caption>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

function MoveForm({ platform, design }: { platform: Platform; design: Design }): ReactElement {
  const points = accessPointsOf(design);
  const names = Object.values(platform.slaves).map(({ core }) => platform.names[core]);
  const [picked, setPicked] = useState('');
  const slave = names.includes(picked) ? picked : names[0];
  return (
    <div className="button-row">
      <span>Move</span>
      <select aria-label="Slave to move" value={slave} onChange={({ target }) => setPicked(target.value)}>
        {names.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <span>to</span>
      <select
        aria-label="Its bus"
        value={points.findIndex(({ slaves }) => slaves.includes(slave))}
        onChange={({ target: { value } }) => {
          const moved = moveSlave(platform, design, slave, value === 'own' ? null : Number(value));
          if (moved !== design) editDesign(moved);
        }}
      >
        {points.map((_, index) => (
          <option key={index} value={index}>
            {busLabel(design, index)}
          </option>
        ))}
        <option value="own">a bus of its own</option>
      </select>
    </div>
  );
}

export function MatrixTables(props: Props): ReactElement | null {
  const platform = usePlatform(props);
  const { input, explained } = props;
  if (!explained || !props.design) return null;
  const { design, detail } = explained;
  const points = accessPointsOf(design);
  const memories = points.flatMap((point) => point.memories);
  const buffers = points.flatMap((point) => point.buffers);
  const needs = detail.needs.toSorted((a, b) => Number(isMet(a)) - Number(isMet(b))).slice(0, MOST_NEED_ROWS);
  const ofAll = needs.length < detail.needs.length ? `, ${needs.length} of ${detail.needs.length}` : '';
  return (
    <div className="matrix-tables">
      <Table caption="Buses" columns={['Bus', 'Slaves', 'Runs', 'Busy', 'Together']}>
        {points.map(({ masters, slaves, clockMhz, arbitration }, index) => (
          <LinkedRow key={index} parts={coreParts(slaves)}>
            <th scope="row">{busLabel(design, index)}</th>
            <td className="names">{slaves.join(', ')}</td>
            <td>{`${formatQuantity(clockMhz, 'MHz')}, ${masters.length > 1 ? ARBITRATION_LABELS[arbitration] : 'local'}`}</td>
            <td>{formatPercent(detail.buses[index].busy)}</td>
            <td className="choices">{slaves.length > 1 && <ChoiceButtons choice={clusterKey(slaves)} />}</td>
          </LinkedRow>
        ))}
      </Table>
      {points.length > 0 && <MoveForm platform={platform} design={props.design} />}
      {memories.length + buffers.length > 0 && (
        <Table caption="Memories and out-of-order buffers" columns={['Holds', 'Module', 'Area', 'Buffer']}>
          {[
            ...memories,
            ...buffers.map(({ slave, bufferDepth }) => ({ blocks: [slave], module: '', bufferDepth })),
          ].map(({ blocks, module, bufferDepth }) => {
            const areaMm2 = platform.library.find(({ name }) => name === module)?.areaMm2;
            return (
              <LinkedRow key={blocks[0]} parts={coreParts(blocks)}>
                <td className="names">{blocks.join(', ')}</td>
                <td>{module}</td>
                <td>{areaMm2 && formatQuantity(areaMm2, 'mm²')}</td>
                <td>{bufferDepth}</td>
              </LinkedRow>
            );
          })}
        </Table>
      )}
      <Table caption={`Throughput in Mbps${ofAll}`} columns={['Path or link', 'Needed', 'Achieved']}>
        {needs.map((need) => (
          <LinkedRow key={`${need.name} ${need.links[0]}`} parts={linkParts(input, need.links)}>
            <td className="names">{need.name}</td>
            <td>{formatQuantity(need.needMbps)}</td>
            <td
              className={isMet(need) ? undefined : 'short'}
            >{`${isMet(need) ? '✓' : '✗'} ${formatQuantity(need.achievedMbps)}`}</td>
          </LinkedRow>
        ))}
      </Table>
    </div>
  );
}
