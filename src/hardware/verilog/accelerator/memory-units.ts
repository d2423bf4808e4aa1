/** The fixed modules of the memory interfaces, by name. docs/verilog.md gives their ports' protocol. */
export const MEMORY_UNITS = {
  ps_load_unit: `// Coupled loads, one at a time. The accelerator stalls if the memory is late.
module ps_load_unit #(parameter BYTES = 4) (
  input wire clk, reset, run,
  input wire ask,      // a load starts
  input wire take,     // its data is due
  input wire writing,  // an earlier store has yet to be accepted
  output wire stall,
  output wire [8*BYTES-1:0] value,
  output wire read,
  input wire ready, valid,
  input wire [8*BYTES-1:0] data
);
  reg asked, arrived;
  reg [8*BYTES-1:0] early;

  assign read = ask && !asked && !writing;
  assign stall = (read && !ready) || (take && !arrived && !valid);
  assign value = arrived ? early : data;

  always @(posedge clk)
    if (reset) {asked, arrived} <= 0;
    else if (ask || take || valid) begin
      asked <= !run && (asked || (read && ready));
      arrived <= (arrived || valid) && !(take && run);
      if (valid) early <= data;
    end
endmodule
`,

  ps_store_unit: `// Posted stores. What the memory does not accept at once waits in a FIFO of DEPTH words. While "lazy" the
// accelerator runs on, and the words are a stream, so that one address generator serves them all.
module ps_store_unit #(parameter BYTES = 4, DEPTH = 1) (
  input wire clk, reset,
  input wire push, lazy,
  input wire [31:0] target, stride,
  input wire [BYTES-1:0] bytes,
  input wire [8*BYTES-1:0] value,
  output wire stall,
  output wire write,
  output wire [31:0] address,
  output wire [BYTES-1:0] mask,
  output wire [8*BYTES-1:0] data,
  input wire ready
);
  localparam PLACE = DEPTH > 1 ? $clog2(DEPTH) : 1;
  reg [9*BYTES-1:0] fifo [0:DEPTH-1];
  reg [PLACE-1:0] oldest, vacant;
  reg [$clog2(DEPTH + 1)-1:0] stored;
  reg [31:0] pointer, step;

  wire empty = stored == 0;
  wire present = push || !empty;
  wire leaves = present && (ready || mask == 0);
  wire waits = push && !(empty && leaves);

  assign stall = stored == DEPTH || (!empty && !lazy);
  assign write = present && mask != 0;
  assign address = empty ? target : pointer;
  assign {mask, data} = empty ? {bytes, value} : fifo[oldest];

  always @(posedge clk)
    if (reset) {oldest, vacant, stored} <= 0;
    else if (waits || !empty) begin
      if (waits) begin
        fifo[vacant] <= {bytes, value};
        vacant <= vacant == DEPTH - 1 || DEPTH == 1 ? 0 : vacant + 1;
        step <= stride;
      end
      if (leaves) oldest <= oldest == DEPTH - 1 || DEPTH == 1 ? 0 : oldest + 1;
      pointer <= leaves && DEPTH > 1 ? address + step : address;
      stored <= stored + waits - leaves;
    end
endmodule
`,

  ps_stream_in: `// Decoupled loads. An address generator runs ahead of the loop for as long as the FIFO has room.
module ps_stream_in #(parameter BYTES = 4, DEPTH = 4) (
  input wire clk, reset,
  input wire restart,
  input wire [31:0] base, stride,
  input wire take,  // the head is needed
  input wire drop,  // and will not be again
  output wire stall,
  output wire [8*BYTES-1:0] head,
  output wire read,
  output reg [31:0] address,
  input wire ready, valid,
  input wire [8*BYTES-1:0] data
);
  localparam COUNT = $clog2(DEPTH + 1);
  reg [8*BYTES-1:0] fifo [0:DEPTH-1];
  reg [$clog2(DEPTH)-1:0] oldest, vacant;
  reg [COUNT-1:0] claimed, stored;  // words asked for and not dropped; those of them that are here
  reg [COUNT:0] stale;              // answers still due to an earlier run of the loop
  reg [31:0] step;

  wire asked = read && ready;
  wire fresh = valid && stale == 0;

  assign read = claimed != DEPTH && stale <= DEPTH;
  assign stall = take && stored == 0;
  assign head = fifo[oldest];

  always @(posedge clk)
    if (reset) begin
      {claimed, stored} <= {2{DEPTH[COUNT-1:0]}};
      stale <= 0;
    end else if (restart) begin
      {oldest, vacant, claimed, stored} <= 0;
      stale <= stale + claimed - stored + asked - valid;
      address <= base;
      step <= stride;
    end else if (asked || valid || drop) begin
      if (asked) address <= address + step;
      if (fresh) begin
        fifo[vacant] <= data;
        vacant <= vacant == DEPTH - 1 ? 0 : vacant + 1;
      end else if (valid) stale <= stale - 1;
      if (drop) oldest <= oldest == DEPTH - 1 ? 0 : oldest + 1;
      claimed <= claimed + asked - drop;
      stored <= stored + fresh - drop;
    end
endmodule
`,

  ps_mover: `// Paces DMA and block copies: it waits out the memory's latency, then moves BYTES in each cycle.
module ps_mover #(parameter BYTES = 16, LATENCY = 3, JOBS = 1, COUNT = 32) (
  input wire clk, reset, run,
  input wire [JOBS-1:0] start,
  input wire [31:0] source, target,
  input wire [COUNT-1:0] bytes,
  input wire backwards,
  output wire [31:0] first_source, stride,
  output reg [JOBS-1:0] job,
  output wire busy, moving, last,
  output reg [31:0] from, to,
  output wire [BYTES-1:0] mask
);
  reg [$clog2(LATENCY + 1)-1:0] waiting;
  reg [COUNT-1:0] beats;
  reg [$clog2(BYTES + 1)-1:0] odd_bytes;
  reg descends, is_first;

  wire [COUNT-1:0] last_beat = (bytes - 1'b1) / BYTES;
  wire [31:0] offset = backwards ? last_beat * BYTES : 0;
  wire [31:0] step = descends ? -BYTES : BYTES;

  assign first_source = source + offset;
  assign stride = backwards ? -BYTES : BYTES;
  assign busy = waiting != 0 || beats != 0;
  assign moving = waiting == 0 && beats != 0;
  assign last = moving && beats == 1;
  assign mask = (descends ? is_first : last) && odd_bytes != 0 ? ~({BYTES{1'b1}} << odd_bytes) : {BYTES{1'b1}};

  always @(posedge clk)
    if (reset) {waiting, beats} <= 0;
    else if (run && start != 0) begin
      job <= start;
      waiting <= LATENCY;
      beats <= bytes == 0 ? 0 : last_beat + 1;
      odd_bytes <= bytes % BYTES;
      {descends, is_first} <= {backwards, 1'b1};
      from <= first_source;
      to <= target + offset;
    end else if (run && busy) begin
      if (!moving) waiting <= waiting - 1;
      else begin
        beats <= beats - 1;
        is_first <= 0;
        from <= from + step;
        to <= to + step;
      end
    end
endmodule
`,
};
