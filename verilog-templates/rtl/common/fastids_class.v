// Reads a target word as a class number, one cycle later. A number out of range counts as the
// nearest class.
`default_nettype none

module fastids_class #(
    parameter WORD_BITS = 16,  // at least 6
    parameter CLASSES   = 3    // 2 to 16
) (
    input  wire                 clk_i,
    input  wire [WORD_BITS-1:0] target_i,
    output reg  [3:0]           class_o
);
  localparam [31:0] LAST = CLASSES - 1;

  wire negative = target_i[WORD_BITS-1];
  wire past     = |target_i[WORD_BITS-2:4] || target_i[3:0] >= LAST[3:0];

  always @(posedge clk_i) class_o <= negative ? 4'd0 : past ? LAST[3:0] : target_i[3:0];
endmodule

`default_nettype wire
