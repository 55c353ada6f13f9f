// The exact sum of membership times word over a vector's terms, which come ENGINES at a time.
//
// sum_o follows the last terms by 2 + TREE_CYCLES cycles, and one more if they take several turns.
`default_nettype none

module fastids_weigh #(
    parameter WORD_BITS   = 16,
    parameter MEMBER_BITS = 4,
    parameter ENGINES     = 2,
    parameter TURNS       = 2,
    parameter INTERLEAVE  = 1,  // vectors whose terms come in rotation
    parameter TREE_CYCLES = 1,
    parameter SUM_BITS    = 22
) (
    input  wire                               clk_i,
    input  wire                               valid_i,
    input  wire                               first_i,  // the vector's first turn
    input  wire [ENGINES*WORD_BITS-1:0]       words_i,
    input  wire [ENGINES*(MEMBER_BITS+1)-1:0] members_i,
    output wire [SUM_BITS-1:0]                sum_o
);
  localparam PRODUCT_BITS = WORD_BITS + MEMBER_BITS;

  wire [ENGINES*PRODUCT_BITS-1:0] products;
  wire [SUM_BITS-1:0]             turn_sum;

  fastids_add_tree #(
      .COUNT(ENGINES), .BITS(PRODUCT_BITS), .SHIFT(0), .SUM_BITS(SUM_BITS), .CYCLES(TREE_CYCLES)
  ) u_sum (.clk_i(clk_i), .terms_i(products), .sum_o(turn_sum));

  genvar n;
  generate
    for (n = 0; n < ENGINES; n = n + 1) begin : g_engine
      fastids_scale #(.BITS(WORD_BITS), .FRAC_BITS(MEMBER_BITS), .CYCLES(2)) u_scale (
          .clk_i     (clk_i),
          .value_i   (words_i[n*WORD_BITS+:WORD_BITS]),
          .weight_i  (members_i[n*(MEMBER_BITS+1)+:MEMBER_BITS+1]),
          .product_o (products[n*PRODUCT_BITS+:PRODUCT_BITS])
      );
    end

    if (TURNS == 1) begin : g_at_once
      wire unused_turns = valid_i | first_i;
      assign sum_o = turn_sum;
    end else begin : g_accumulate
      reg  [INTERLEAVE*SUM_BITS-1:0] ring_q;  // the newest sum is lowest
      wire [SUM_BITS-1:0]            oldest = ring_q[(INTERLEAVE-1)*SUM_BITS+:SUM_BITS];
      wire                           valid, first;

      fastids_delay #(.BITS(2), .CYCLES(2 + TREE_CYCLES)) u_flags (
          .clk_i(clk_i), .clear_i(1'b0), .value_i({valid_i, first_i}), .value_o({valid, first}));

      always @(posedge clk_i) begin
        if (valid) begin
          ring_q               <= ring_q << SUM_BITS;
          ring_q[SUM_BITS-1:0] <= first ? turn_sum : turn_sum + oldest;
        end
      end
      assign sum_o = ring_q[SUM_BITS-1:0];
    end
  endgenerate
endmodule

`default_nettype wire
