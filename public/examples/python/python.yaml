# A reconstruction of PYTHON, from Pasricha and Dutt, "A Framework for Cosynthesis of Memory and
# Communication Architectures for MPSoC". The cores, paths, constraint sets and area bound follow its
# text and Tables I to III. The links, loads, sizes, lifetimes and latencies are invented.
format: paretoscope-core-graph
version: 1
cores:
  - { name: uP1, role: master, width: 2000, height: 2000 }
  - { name: uP2, role: master, width: 2000, height: 2000 }
  - { name: DMA, role: master, width: 1000, height: 1000 }
  - { name: MFSU, role: slave, width: 500, height: 500 }
  - { name: UART, role: slave, width: 500, height: 500 }
  - { name: GPIO, role: slave, width: 500, height: 500 }
  - { name: Timer, role: slave, width: 500, height: 500 }
  - { name: Watchdog, role: slave, width: 500, height: 500 }
  - { name: ITC, role: slave, width: 500, height: 500 }
  - { name: NetIF1, role: slave, width: 1200, height: 1200 }
  - { name: NetIF2, role: slave, width: 1200, height: 1200 }
  - { name: VM1, role: memory, width: 2400, height: 2400 }
  - { name: VM2, role: memory, width: 3200, height: 3200 }
  - { name: VM3, role: memory, width: 2900, height: 2900 }
  - { name: VM4, role: memory, width: 3100, height: 3100 }
  - { name: VM5a, role: memory, width: 2300, height: 2300 }
  - { name: VM5b, role: memory, width: 2000, height: 2000 }
  - { name: VM6, role: memory, width: 3500, height: 3500 }
  - { name: VM7, role: memory, width: 3300, height: 3300 }
links:
  - { source: uP1, target: VM1, mbps: 60 }
  - { source: uP1, target: VM3, mbps: 400 }
  - { source: uP1, target: VM4, mbps: 400 }
  - { source: uP1, target: MFSU, mbps: 400 }
  - { source: uP1, target: NetIF1, mbps: 40 }
  - { source: uP1, target: UART, mbps: 2 }
  - { source: uP1, target: GPIO, mbps: 4 }
  - { source: uP1, target: Timer, mbps: 4 }
  - { source: uP1, target: Watchdog, mbps: 1 }
  - { source: uP1, target: ITC, mbps: 8 }
  - { source: uP2, target: VM2, mbps: 1360 }
  - { source: uP2, target: VM5a, mbps: 300 }
  - { source: uP2, target: VM5b, mbps: 300 }
  - { source: uP2, target: VM6, mbps: 1360 }
  - { source: uP2, target: VM7, mbps: 1560 }
  - { source: uP2, target: NetIF2, mbps: 80 }
  - { source: DMA, target: VM3, mbps: 800 }
  - { source: DMA, target: VM4, mbps: 1000 }
  - { source: DMA, target: VM5a, mbps: 300 }
  - { source: DMA, target: VM5b, mbps: 300 }
  - { source: DMA, target: VM6, mbps: 1360 }
  - { source: DMA, target: VM7, mbps: 1560 }
  - { source: DMA, target: NetIF1, mbps: 1400 }
  - { source: DMA, target: NetIF2, mbps: 1560 }
system:
  widthBits: 32
  areaBoundMm2: 120
  fixedAreaMm2: 10.6 # four 32 kB caches
  global:
    clocksMhz: [25, 50, 100, 200, 300, 400]
    arbitration: [static, round-robin, tdma]
    bufferDepth: 8
  local:
    - { cores: [VM1], memoryTypes: [eeprom] }
  masters:
    - { core: DMA, burstWords: 16 }
  slaves:
    - { core: MFSU, latencyNs: 20 }
    - { core: UART, latencyNs: 40 }
    - { core: NetIF1, latencyNs: 15, outOfOrder: true }
    - { core: NetIF2, latencyNs: 15, outOfOrder: true }
  blocks:
    - { core: VM1, kilobytes: 200, readOnly: true }
    - { core: VM2, kilobytes: 350, lifetime: [0, 1] }
    - { core: VM3, kilobytes: 280, lifetime: [0, 2] }
    - { core: VM4, kilobytes: 330, lifetime: [2, 3] }
    - { core: VM5a, kilobytes: 180, lifetime: [2, 3] }
    - { core: VM5b, kilobytes: 140, lifetime: [4, 5], after: [VM5a] }
    - { core: VM6, kilobytes: 420, lifetime: [1, 4] }
    - { core: VM7, kilobytes: 360, lifetime: [4, 5] }
  paths:
    - { name: cells, mbps: 400, cores: [uP2, VM2, VM3, NetIF1, DMA, VM6] }
    - { name: encrypt, mbps: 960, cores: [uP2, VM2, VM6, VM7, DMA, NetIF2] }
    - { name: serial, mbps: 400, cores: [uP1, MFSU, VM3, VM4, DMA, NetIF1] }
    - { name: compress, mbps: 600, cores: [uP2, VM4, VM5a, VM5b, VM7, DMA, NetIF1, NetIF2] }
