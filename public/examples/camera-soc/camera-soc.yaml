# A camera chip: frames run from the sensor through the image pipeline to the codec, the neural
# accelerator and the display. The figures are made up. Sizes are in µm and loads in Mb/s.
format: paretoscope-core-graph
version: 1
cores:
  - { name: CPU, role: master, width: 2000, height: 1700 }
  - { name: DSP, role: master, width: 1500, height: 1300 }
  - { name: NPU, role: master, width: 2200, height: 1800 }
  - { name: GPU, role: master, width: 1800, height: 1600 }
  - { name: ISP, role: master, width: 1900, height: 1400 }
  - { name: Scaler, role: both, width: 900, height: 800 }
  - { name: Codec, role: master, width: 1700, height: 1500 }
  - { name: JPEG, role: master, width: 900, height: 700 }
  - { name: Display, role: master, width: 1100, height: 800 }
  - { name: DMA, role: master, width: 700, height: 600 }
  - { name: Sensor, role: slave, width: 1200, height: 600 }
  - { name: DDR0, role: memory, width: 2200, height: 700 }
  - { name: DDR1, role: memory, width: 2200, height: 700 }
  - { name: L2, role: memory, width: 1400, height: 1200 }
  - { name: Lines, role: memory, width: 1000, height: 900 }
  - { name: Weights, role: memory, width: 1500, height: 1300 }
  - { name: USB, role: slave, width: 900, height: 700 }
  - { name: SD, role: slave, width: 700, height: 600 }
  - { name: Audio, role: slave, width: 700, height: 700 }
  - { name: Boot, role: memory, width: 600, height: 600 }
links:
  - { source: ISP, target: Sensor, mbps: 3000 }
  - { source: ISP, target: Lines, mbps: 4200 }
  - { source: ISP, target: Scaler, mbps: 1500 }
  - { source: ISP, target: DDR0, mbps: 2200 }
  - { source: Scaler, target: Lines, mbps: 900 }
  - { source: Scaler, target: DDR0, mbps: 1100 }
  - { source: Codec, target: DDR0, mbps: 2600 }
  - { source: Codec, target: L2, mbps: 500 }
  - { source: JPEG, target: DDR0, mbps: 700 }
  - { source: JPEG, target: Lines, mbps: 400 }
  - { source: NPU, target: Weights, mbps: 4800 }
  - { source: NPU, target: DDR1, mbps: 1900 }
  - { source: NPU, target: Scaler, mbps: 450 }
  - { source: GPU, target: DDR1, mbps: 2100 }
  - { source: GPU, target: L2, mbps: 800 }
  - { source: Display, target: DDR1, mbps: 1500 }
  - { source: CPU, target: L2, mbps: 3200 }
  - { source: CPU, target: DDR1, mbps: 1200 }
  - { source: CPU, target: DDR0, mbps: 300 }
  - { source: CPU, target: Boot, mbps: 20 }
  - { source: CPU, target: USB, mbps: 30 }
  - { source: CPU, target: SD, mbps: 15 }
  - { source: DSP, target: L2, mbps: 900 }
  - { source: DSP, target: Audio, mbps: 25 }
  - { source: DSP, target: Weights, mbps: 350 }
  - { source: DMA, target: DDR1, mbps: 1000 }
  - { source: DMA, target: Weights, mbps: 600 }
  - { source: DMA, target: USB, mbps: 480 }
  - { source: DMA, target: SD, mbps: 200 }
  - { source: DMA, target: Audio, mbps: 12 }
