# A reconstruction in the spirit of the JPEG chip of Thepayasuwan and Doboli: a processor for each
# colour plane, three memories for each processor, and an ASIC for the DCT. The memories have a quarter
# of a processor's area and the ASIC three tenths, as there; all else is made up.
# Sizes are in µm and loads in Mb/s.
format: paretoscope-core-graph
version: 1
cores:
  - { name: P1, role: master, width: 2400, height: 2400 }
  - { name: P2, role: master, width: 2400, height: 2400 }
  - { name: P3, role: master, width: 2400, height: 2400 }
  - { name: ASIC, role: master, width: 1440, height: 1200 }
  - { name: M1, role: memory, width: 1200, height: 1200 }
  - { name: M2, role: memory, width: 1200, height: 1200 }
  - { name: M3, role: memory, width: 1200, height: 1200 }
  - { name: M4, role: memory, width: 1200, height: 1200 }
  - { name: M5, role: memory, width: 1200, height: 1200 }
  - { name: M6, role: memory, width: 1200, height: 1200 }
  - { name: M7, role: memory, width: 1200, height: 1200 }
  - { name: M8, role: memory, width: 1200, height: 1200 }
  - { name: M9, role: memory, width: 1200, height: 1200 }
links:
  - { source: P1, target: M1, mbps: 1600 }
  - { source: P1, target: M4, mbps: 1200 }
  - { source: P1, target: M5, mbps: 900 }
  - { source: P2, target: M2, mbps: 800 }
  - { source: P2, target: M6, mbps: 600 }
  - { source: P2, target: M7, mbps: 450 }
  - { source: P3, target: M3, mbps: 800 }
  - { source: P3, target: M8, mbps: 600 }
  - { source: P3, target: M9, mbps: 450 }
  - { source: ASIC, target: M4, mbps: 1200 }
  - { source: ASIC, target: M5, mbps: 1200 }
  - { source: ASIC, target: M6, mbps: 600 }
  - { source: ASIC, target: M7, mbps: 600 }
  - { source: ASIC, target: M8, mbps: 600 }
  - { source: ASIC, target: M9, mbps: 600 }
  - { source: P1, target: M2, mbps: 150 }
  - { source: P1, target: M3, mbps: 150 }
