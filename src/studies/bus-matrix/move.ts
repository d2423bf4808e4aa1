import { type Bus, designOf, type Device, slavesOn } from './bus';
import type { Design } from './design';
import { arbitrationsOf, clocksOf, deepestBuffer, mastersOf, type Platform } from './platform';
import { resolveDesign } from './resolve';

/**
 * Moves a slave, or the whole memory that holds it, to the bus at `target` in `accessPointsOf`, or with null to
 * a bus of its own. That bus gets the best clock, arbitration and buffers allowed, so that only the move is on trial.
 */
export function moveSlave(platform: Platform, design: Design, slave: string, target: number | null): Design {
  const { buses, faults } = resolveDesign(platform, design);
  const core = platform.names.indexOf(slave);
  const home = buses.find((bus) => slavesOn(bus).includes(core));
  const moved = home?.devices.find(({ slaves }) => slaves.includes(core));
  if (faults.length > 0 || !home || !moved) return design;
  if (target === null ? home.devices.length === 1 : !buses[target] || buses[target] === home) return design;

  const rebuilt = (devices: Device[]): Bus[] => {
    const slaves = devices.flatMap((device) => device.slaves);
    if (slaves.length === 0) return [];
    return [
      {
        masters: mastersOf(platform, slaves),
        devices: devices.map((device) => ({
          ...device,
          bufferDepth: deepestBuffer(platform, device.slaves),
        })),
        clockMhz: clocksOf(platform, slaves).at(-1) ?? home.clockMhz,
        arbitration: arbitrationsOf(platform, slaves).at(0) ?? home.arbitration,
      },
    ];
  };
  const changed = buses.flatMap((bus, index) => {
    if (index === target) return rebuilt([...bus.devices, moved]);
    if (bus !== home) return bus;
    const devices = bus.devices.filter((device) => device !== moved);
    return devices.length === 0
      ? []
      : { ...bus, devices, masters: mastersOf(platform, slavesOn({ ...bus, devices })) };
  });
  return designOf(platform, target === null ? [...changed, ...rebuilt([moved])] : changed);
}
