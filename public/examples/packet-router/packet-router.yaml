# A small packet router. A DMA engine moves packets between the ports and the buffers, and the
# processor reads their descriptors. The figures are made up. Sizes are in µm and loads in Mb/s.
format: paretoscope-core-graph
version: 1
cores:
  - { name: CPU, role: master, width: 2200, height: 1800 }
  - { name: DMA, role: master, width: 1300, height: 1000 }
  - { name: Crypto, role: both, width: 1200, height: 1200 }
  - { name: MAC0, role: slave, width: 1100, height: 800 }
  - { name: MAC1, role: slave, width: 1100, height: 800 }
  - { name: Buffers, role: memory, width: 2000, height: 1500 }
  - { name: Routes, role: memory, width: 1400, height: 1100 }
  - { name: DDR, role: memory, width: 2200, height: 800 }
  - { name: PCIe, role: both, width: 1600, height: 900 }
  - { name: UART, role: slave, width: 600, height: 500 }
links:
  - { source: DMA, target: MAC0, mbps: 2000 }
  - { source: DMA, target: MAC1, mbps: 2000 }
  - { source: DMA, target: Buffers, mbps: 4000 }
  - { source: DMA, target: DDR, mbps: 900 }
  - { source: CPU, target: DMA, mbps: 160 }
  - { source: CPU, target: Buffers, mbps: 700 }
  - { source: CPU, target: Routes, mbps: 1500 }
  - { source: CPU, target: DDR, mbps: 1100 }
  - { source: CPU, target: Crypto, mbps: 60 }
  - { source: Crypto, target: Buffers, mbps: 1300 }
  - { source: PCIe, target: DDR, mbps: 800 }
  - { source: CPU, target: PCIe, mbps: 90 }
  - { source: CPU, target: UART, mbps: 2 }
  - { source: CPU, target: MAC0, mbps: 12 }
