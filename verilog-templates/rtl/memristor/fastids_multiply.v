// Multiplies two unsigned numbers, one bit of b_i a cycle up to its highest one. The chip takes
// microseconds for anything, so the controller's arithmetic can be small.
`default_nettype none

module fastids_multiply #(
    parameter A_BITS       = 16,
    parameter B_BITS       = 13,
    parameter PRODUCT_BITS = 29   // more than A_BITS, and enough for the product
) (
    input  wire                    clk_i,
    input  wire                    rst_i,

    input  wire                    start_i,
    input  wire [A_BITS-1:0]       a_i,
    input  wire [B_BITS-1:0]       b_i,

    output reg                     done_o,    // for one cycle
    output reg  [PRODUCT_BITS-1:0] product_o  // from done_o to the next start_i
);
  reg [PRODUCT_BITS-1:0] a_q;
  reg [B_BITS-1:0]       b_q;
  reg                    busy_q;

  wire more   = b_q >> 1 != 0;
  wire active = start_i || busy_q || done_o || rst_i;

  always @(posedge clk_i) begin
    if (active) begin
      busy_q <= !rst_i && (start_i || (busy_q && more));
      done_o <= !rst_i && busy_q && !more;
    end
    if (start_i) begin
      a_q       <= {{(PRODUCT_BITS - A_BITS){1'b0}}, a_i};
      b_q       <= b_i;
      product_o <= 0;
    end else if (busy_q) begin
      a_q <= a_q << 1;
      b_q <= b_q >> 1;
      if (b_q[0]) product_o <= product_o + a_q;
    end
  end
endmodule

`default_nettype wire
