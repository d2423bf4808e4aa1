import type { ReactElement } from 'react';
import { channelName } from '../../../model/access-graph';
import { formatNumber } from '../../../model/quantity';
import { hoverProps } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { placeKey } from '../design';
import { canHold } from '../evaluate';
import { moveObject, type Props } from './props';

const MOST_ROWS = 120;

export function Placements({ input: { graph }, explained }: Props): ReactElement | null {
  if (!explained) return null;
  const { design, detail } = explained;
  const { components, homes, buses } = detail;
  const reroute = (name: string, target: number): void =>
    editDesign({
      ...design,
      buses: buses.map((_, bus) => [
        ...(design.buses[bus] ?? []).filter((other) => other !== name),
        ...(bus === target ? [name] : []),
      ]),
    });
  return (
    <>
      <table aria-label="Objects" className="placement-table">
        <thead>
          <tr>
            <th>Object</th>
            <th>On</th>
            <th>This place</th>
          </tr>
        </thead>
        <tbody>
          {homes.map((home, object) => {
            const node = graph.nodes[object];
            return (
              <tr key={node.name} {...hoverProps(node.part)}>
                <td>{node.name}</td>
                <td>
                  <select
                    aria-label={`Component of ${node.name}`}
                    value={components[home].name}
                    onChange={({ target }) => moveObject(design, node.name, target.value)}
                  >
                    {components.map(
                      (component) =>
                        canHold(component, node) && <option key={component.name}>{component.name}</option>,
                    )}
                  </select>
                </td>
                <td>
                  <ChoiceButtons choice={placeKey(node.name, components[home].name)} />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {buses.map(({ wires, busy, channels }, bus) => (
        <details key={bus}>
          <summary>
            Bus {bus + 1}: {wires} wires, busy for {formatNumber(busy)}
          </summary>
          <table aria-label={`Channels of bus ${bus + 1}`} className="placement-table">
            <tbody>
              {channels.slice(0, MOST_ROWS).map((channel) => {
                const name = channelName(graph, graph.channels[channel]);
                return (
                  <tr key={channel} {...hoverProps(graph.nodes[graph.channels[channel].to].part)}>
                    <td>{name}</td>
                    <td className="numeric">{graph.channels[channel].bits} bits</td>
                    <td>
                      <select
                        aria-label={`Bus of ${name}`}
                        value={bus}
                        onChange={({ target }) => reroute(name, Number(target.value))}
                      >
                        {buses.map((_, other) => (
                          <option key={other} value={other}>
                            Bus {other + 1}
                          </option>
                        ))}
                      </select>
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        </details>
      ))}
    </>
  );
}
