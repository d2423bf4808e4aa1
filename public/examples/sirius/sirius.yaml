# A reconstruction of SIRIUS, from Pasricha and Dutt, "A Framework for Cosynthesis of Memory and
# Communication Architectures for MPSoC". The cores, paths, constraint sets and area bound follow its
# text and Tables I, IV and V. The links, loads, sizes, lifetimes and latencies are invented.
format: paretoscope-core-graph
version: 1
cores:
  - { name: uP1, role: master, width: 2000, height: 2000 }
  - { name: uP2, role: master, width: 2000, height: 2000 }
  - { name: uP3, role: master, width: 2000, height: 2000 }
  - { name: ASIC1, role: master, width: 1500, height: 1500 }
  - { name: DMA, role: master, width: 1000, height: 1000 }
  - { name: NetIF1, role: slave, width: 1200, height: 1200 }
  - { name: NetIF2, role: slave, width: 1200, height: 1200 }
  - { name: NetIF3, role: slave, width: 1200, height: 1200 }
  - { name: Acc1, role: slave, width: 1200, height: 1200 }
  - { name: ITC1, role: slave, width: 500, height: 500 }
  - { name: ITC2, role: slave, width: 500, height: 500 }
  - { name: UART, role: slave, width: 500, height: 500 }
  - { name: Watchdog, role: slave, width: 500, height: 500 }
  - { name: Timer1, role: slave, width: 500, height: 500 }
  - { name: Timer2, role: slave, width: 500, height: 500 }
  - { name: VM1, role: memory, width: 2700, height: 2700 }
  - { name: VM2, role: memory, width: 1900, height: 1900 }
  - { name: VM3, role: memory, width: 2300, height: 2300 }
  - { name: VM4, role: memory, width: 2600, height: 2600 }
  - { name: VM5, role: memory, width: 1700, height: 1700 }
  - { name: VM6, role: memory, width: 2800, height: 2800 }
  - { name: VM7, role: memory, width: 1400, height: 1400 }
  - { name: VM8, role: memory, width: 1800, height: 1800 }
  - { name: VM9, role: memory, width: 1600, height: 1600 }
  - { name: VM10, role: memory, width: 2400, height: 2400 }
  - { name: VM11, role: memory, width: 2000, height: 2000 }
  - { name: VM12, role: memory, width: 2600, height: 2600 }
  - { name: VM13, role: memory, width: 3000, height: 3000 }
  - { name: VM14, role: memory, width: 3200, height: 3200 }
  - { name: VM15, role: memory, width: 3100, height: 3100 }
  - { name: VM16, role: memory, width: 5200, height: 5200 }
  - { name: VM17, role: memory, width: 4600, height: 4600 }
  - { name: VM18, role: memory, width: 2800, height: 2800 }
links:
  - { source: uP1, target: VM1, mbps: 50 }
  - { source: uP1, target: VM3, mbps: 640 }
  - { source: uP1, target: VM4, mbps: 640 }
  - { source: uP1, target: VM5, mbps: 480 }
  - { source: uP1, target: VM6, mbps: 480 }
  - { source: uP1, target: VM7, mbps: 90 }
  - { source: uP1, target: VM14, mbps: 480 }
  - { source: uP1, target: ITC1, mbps: 8 }
  - { source: uP1, target: UART, mbps: 2 }
  - { source: uP1, target: Watchdog, mbps: 1 }
  - { source: uP1, target: Timer1, mbps: 4 }
  - { source: uP2, target: VM2, mbps: 40 }
  - { source: uP2, target: VM7, mbps: 90 }
  - { source: uP2, target: VM8, mbps: 2600 }
  - { source: uP2, target: VM9, mbps: 2600 }
  - { source: uP2, target: NetIF1, mbps: 5200 }
  - { source: uP2, target: VM10, mbps: 1400 }
  - { source: uP2, target: VM11, mbps: 700 }
  - { source: uP2, target: VM12, mbps: 700 }
  - { source: uP2, target: ITC2, mbps: 8 }
  - { source: uP2, target: Timer2, mbps: 4 }
  - { source: uP3, target: VM2, mbps: 40 }
  - { source: uP3, target: VM13, mbps: 3040 }
  - { source: uP3, target: VM16, mbps: 240 }
  - { source: uP3, target: VM18, mbps: 240 }
  - { source: uP3, target: Acc1, mbps: 240 }
  - { source: uP3, target: NetIF2, mbps: 240 }
  - { source: uP3, target: NetIF3, mbps: 1400 }
  - { source: uP3, target: ITC2, mbps: 8 }
  - { source: ASIC1, target: VM16, mbps: 240 }
  - { source: ASIC1, target: VM17, mbps: 240 }
  - { source: ASIC1, target: VM18, mbps: 240 }
  - { source: ASIC1, target: Acc1, mbps: 240 }
  - { source: DMA, target: VM4, mbps: 640 }
  - { source: DMA, target: VM6, mbps: 480 }
  - { source: DMA, target: VM11, mbps: 700 }
  - { source: DMA, target: VM12, mbps: 700 }
  - { source: DMA, target: VM13, mbps: 2800 }
  - { source: DMA, target: VM14, mbps: 480 }
  - { source: DMA, target: VM15, mbps: 480 }
  - { source: DMA, target: VM16, mbps: 640 }
  - { source: DMA, target: VM17, mbps: 640 }
  - { source: DMA, target: VM18, mbps: 640 }
  - { source: DMA, target: NetIF2, mbps: 480 }
  - { source: DMA, target: NetIF3, mbps: 2800 }
system:
  widthBits: 32
  areaBoundMm2: 225
  fixedAreaMm2: 15.9 # six 32 kB caches
  global:
    clocksMhz: [25, 50, 100, 200, 300, 400]
    arbitration: [static, round-robin, tdma]
    bufferDepth: 8
  local:
    - { cores: [VM16, VM17], memoryTypes: [dram] }
    - { cores: [VM1, VM2], memoryTypes: [eeprom] }
  masters:
    - { core: DMA, burstWords: 16 }
  slaves:
    - { core: NetIF1, latencyNs: 15, outOfOrder: true }
    - { core: NetIF2, latencyNs: 15, outOfOrder: true }
    - { core: NetIF3, latencyNs: 15, outOfOrder: true }
    - { core: Acc1, latencyNs: 30 }
    - { core: UART, latencyNs: 40 }
  blocks:
    - { core: VM1, kilobytes: 240, readOnly: true }
    - { core: VM2, kilobytes: 120, readOnly: true }
    - { core: VM3, kilobytes: 170, lifetime: [0, 1] }
    - { core: VM4, kilobytes: 230, lifetime: [2, 3] }
    - { core: VM5, kilobytes: 100, lifetime: [0, 2] }
    - { core: VM6, kilobytes: 270, lifetime: [3, 5] }
    - { core: VM7, kilobytes: 70 }
    - { core: VM8, kilobytes: 110, lifetime: [0, 2] }
    - { core: VM9, kilobytes: 90, lifetime: [1, 3] }
    - { core: VM10, kilobytes: 200, lifetime: [0, 1] }
    - { core: VM11, kilobytes: 140, lifetime: [2, 3] }
    - { core: VM12, kilobytes: 220, lifetime: [4, 5] }
    - { core: VM13, kilobytes: 300, lifetime: [2, 4] }
    - { core: VM14, kilobytes: 350, lifetime: [0, 1] }
    - { core: VM15, kilobytes: 330, lifetime: [4, 5] }
    - { core: VM16, kilobytes: 900, lifetime: [0, 2] }
    - { core: VM17, kilobytes: 700, lifetime: [3, 5] }
    - { core: VM18, kilobytes: 260, lifetime: [5, 6] }
  paths:
    - { name: signalling, mbps: 640, cores: [uP1, VM3, VM4, DMA, VM16, VM17, VM18] }
    - { name: protocol, mbps: 480, cores: [uP1, VM5, VM6, VM14, VM15, DMA, NetIF2] }
    - { name: ingress, mbps: 5200, cores: [uP2, NetIF1, VM8, VM9] }
    - { name: frames, mbps: 1400, cores: [uP2, VM10, VM11, VM12, DMA, NetIF3] }
    - { name: crypto, mbps: 240, cores: [ASIC1, uP3, VM16, VM17, VM18, Acc1, VM13, NetIF2] }
    - { name: egress, mbps: 2800, cores: [uP3, DMA, NetIF3, VM13] }
