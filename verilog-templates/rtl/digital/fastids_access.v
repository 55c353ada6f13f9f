// Reads or writes one cell for the host, or clears all cells, one a clock.
//
// With one engine a cell's index is its address. With more, MAP gives the engine and the address of
// each block of cells.
`default_nettype none

module fastids_access #(
    parameter WORD_BITS    = 16,
    parameter VECTORS      = 2,
    parameter VECTOR_BITS  = 1,
    parameter CELLS        = 64,
    parameter INDEX_BITS   = 6,
    parameter ENGINES      = 2,
    parameter ADDRESS_BITS = 5,  // more than BLOCK_BITS
    parameter BLOCK_BITS   = 4,
    parameter MAP          = 8'hac,  // {engine, block} by block, as a table of fastids_lookup
    parameter [VECTORS*WORD_BITS-1:0] INITIAL = 0
) (
    input  wire                         clk_i,
    input  wire                         rst_i,

    input  wire                         clear_i,
    input  wire                         req_i,
    input  wire                         write_i,
    input  wire [VECTOR_BITS-1:0]       vector_i,
    input  wire [INDEX_BITS-1:0]        index_i,
    input  wire [WORD_BITS-1:0]         wdata_i,
    output reg                          ack_o,
    output reg  [WORD_BITS-1:0]         rdata_o,
    output reg                          busy_o,

    // To the engines' probe ports.
    output reg  [VECTOR_BITS-1:0]       vector_o,
    output wire [ADDRESS_BITS-1:0]      place_o,
    output wire [ENGINES-1:0]           stores_o,
    output reg  [WORD_BITS-1:0]         word_o,    // 0 unless it is being stored
    input  wire [ENGINES*WORD_BITS-1:0] words_i
);
  localparam [31:0] LAST_VECTOR = VECTORS - 1;
  localparam [31:0] LAST_CELL   = CELLS - 1;

  reg [VECTOR_BITS-1:0] vector_q, stored_vector_q;
  reg [INDEX_BITS-1:0]  index_q;
  reg                   clearing_q;  // the counters run
  reg                   clear_q;     // from the start of a clear until the next request
  reg                   store_q, stored_q, done_q;
  reg [5:1]             left_q;      // bit n: the last address was taken n cycles ago

  wire starts     = req_i && !busy_o;
  wire last_cell  = index_q == LAST_CELL[INDEX_BITS-1:0];
  wire clear_ends = clearing_q && last_cell && vector_q == LAST_VECTOR[VECTOR_BITS-1:0];

  always @(posedge clk_i) begin
    if (clear_i || (clearing_q && last_cell)) index_q <= {INDEX_BITS{1'b0}};
    else index_q <= clearing_q ? index_q + 1'b1 : index_i;

    if (clear_i) vector_q <= {VECTOR_BITS{1'b0}};
    else if (!clearing_q) vector_q <= vector_i;
    else if (last_cell) vector_q <= vector_q + 1'b1;

    {stored_vector_q, vector_o} <= {vector_o, vector_q};

    if (rst_i) begin
      {busy_o, clearing_q, clear_q, store_q, stored_q, left_q, done_q, ack_o} <= 12'd0;
    end else begin
      busy_o     <= starts || clear_i || (busy_o && !done_q);
      clearing_q <= clear_i || (clearing_q && !clear_ends);
      clear_q    <= clear_i || (clear_q && !starts);
      store_q    <= clearing_q || (left_q[1] && !clear_q && write_i);
      stored_q   <= store_q;
      left_q     <= {left_q[4:1], starts || clear_ends};
      done_q     <= left_q[5];
      ack_o      <= left_q[5] && !clear_q;
    end
  end

  wire [ENGINES-1:0]   engine;  // one-hot
  wire [WORD_BITS-1:0] word, initial_word;

  generate
    if (ENGINES == 1) begin : g_direct
      reg  [INDEX_BITS-1:0] place_q;
      wire [INDEX_BITS-1:0] unused_zeros;
      wire                  unused_map = |{MAP, BLOCK_BITS < 0};

      always @(posedge clk_i) place_q <= index_q;
      assign {unused_zeros, place_o} = {{ADDRESS_BITS{1'b0}}, place_q};
      assign engine = 1'b1;
    end else begin : g_mapped
      localparam ENGINE_BITS = $clog2(ENGINES);
      reg  [BLOCK_BITS-1:0]  within_q;
      wire [ENGINE_BITS-1:0] number;

      fastids_lookup #(
          .INDEX_BITS(INDEX_BITS - BLOCK_BITS), .VALUE_BITS(ENGINE_BITS + ADDRESS_BITS - BLOCK_BITS),
          .PAGE_BITS(0), .TABLE(MAP)
      ) u_map (
          .clk_i   (clk_i),
          .index_i (index_q[INDEX_BITS-1:BLOCK_BITS]),
          .value_o ({number, place_o[ADDRESS_BITS-1:BLOCK_BITS]})
      );

      always @(posedge clk_i) within_q <= index_q[BLOCK_BITS-1:0];
      assign place_o[BLOCK_BITS-1:0] = within_q;
      assign engine = {{ENGINES-1{1'b0}}, 1'b1} << number;
    end
  endgenerate

  fastids_pick #(.COUNT(ENGINES), .BITS(WORD_BITS)) u_engine (.choice_i(engine), .values_i(words_i), .value_o(word));
  fastids_pick #(.COUNT(VECTORS), .BITS(WORD_BITS)) u_initial (
      .choice_i({{VECTORS-1{1'b0}}, 1'b1} << stored_vector_q), .values_i(INITIAL), .value_o(initial_word));

  assign stores_o = engine & {ENGINES{store_q}};

  always @(posedge clk_i) begin
    word_o  <= !stored_q ? {WORD_BITS{1'b0}} : clear_q ? initial_word : wdata_i;
    rdata_o <= word;
  end

`ifdef FORMAL_CORE
  `include "formal/fastids_access.vh"
`endif
endmodule

`default_nettype wire
