import { indent, literal } from '../signal';
import type { Device } from './assemble';
import type { MemoryImage } from './memory-image';

/** How a testbench drives an accelerator and checks it. It gives up after `patience` cycles. */
export function tasksOf({ name, index }: Device, { segments, words }: MemoryImage, patience: number): string {
  const addresses = segments.map(
    ({ address, first }) =>
      `if (word >= ${first}) address = ${literal(address, 32).text} + 8 * (word - ${first});`,
  );
  return `task put(input [31:0] address, input [31:0] word);
  begin
    {bus_write, bus_address, bus_write_data} = {1'b1, address[11:0], word};
    @(negedge clk) bus_write = 0;
  end
endtask

task check_result(input [31:0] address, input [31:0] word, input [31:0] care);
  begin
    bus_address = address;
    @(negedge clk) if (((bus_read_data ^ word) & care) !== 0) begin
      $display("FAIL invocation %0d: result word %0d is %h, and should be %h", invocation + 1, address, bus_read_data, word);
      $finish;
    end
  end
endtask

task check_memory;
  integer word, half;
  reg [31:0] address;
  reg [63:0] care, wanted;
  for (word = 0; word < ${words}; word = word + 1) begin
    {care, wanted} = expected[invocation * ${words} + word];
    if (((memory[word] ^ wanted) & care) !== 0) begin
      address = 0;
${indent(indent(indent(addresses.join('\n'))))}
      half = ((memory[word] ^ wanted) & care & 64'hffffffff) === 0;
      $display("FAIL invocation %0d: the word at 0x%h is %h, and should be %h", invocation + 1,
        address + 32'd4 * half[0], memory[word][32 * half +: 32], wanted[32 * half +: 32]);
      $finish;
    end
  end
endtask

// Starts by the control word, as the driver does, and by the pin in every second invocation.
task invoke;
  integer word;
  begin
    for (word = 0; word < ${words}; word = word + 1) memory[word] = images[invocation * ${words} + word];
    if (^{memory[${words - 1}], expected[invocation * ${words} + ${words - 1}]} === 1'bx) begin
      $display("FAIL: run this in the folder that holds tb_${name}_memory.hex and tb_${name}_expected.hex");
      $finish;
    end
    if (invocation % 2 == 0) put(0, ${index + 1});
    else begin
      start = 1'b1 << ${index};
      @(negedge clk) start = 0;
    end
    while (done !== 1) begin
      @(negedge clk) cycles = cycles + 1;
      if (cycles > (stalls ? 16 : 1) * 64'd${patience}) begin
        $display("FAIL invocation %0d: not done after %0d cycles", invocation + 1, cycles);
        $finish;
      end
    end
    check_memory;
  end
endtask`;
}
