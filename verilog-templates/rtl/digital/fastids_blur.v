// The blurred write of one beat: step times membership times tap, exactly, for each lane.
//
// The products come TAP_CYCLES + 1 cycles after the step, and still want a register. They are not
// rounded between the two multiplications, so the factor that more lanes share can go first: the
// membership if the engine has several lanes, and otherwise the tap. That half is then alike in all
// engines, and synthesis keeps one copy of it.
`default_nettype none

module fastids_blur #(
    parameter STEP_BITS   = 19,
    parameter MEMBER_BITS = 4,
    parameter LANE_BITS   = 1,
    parameter WINDOW      = 7,
    parameter BEAT_BITS   = 2,
    parameter TAP_SHIFT   = 2,  // fraction bits of a tap
    parameter TAP_CYCLES  = 2,
    parameter [((TAP_SHIFT+1)<<(BEAT_BITS+LANE_BITS))-1:0] TAPS = 24'h08_36_55,
    parameter LANES       = 1 << LANE_BITS  // derived
) (
    input  wire                 clk_i,
    input  wire [BEAT_BITS-1:0] beat_i,       // a cycle before the step
    input  wire [STEP_BITS-1:0] step_i,
    input  wire [MEMBER_BITS:0] member_i,

    // A cycle after the step.
    input  wire [LANE_BITS:0]   first_i,      // the low bits of the address of the beat's first cell
    output wire [LANES-1:0]     wraps_o,      // the lane's cell is in the row after that one's
    output wire [LANES-1:0]     in_window_o,  // if not, the next window may be about to write it

    output wire [LANES*(STEP_BITS+MEMBER_BITS+TAP_SHIFT)-1:0] products_o
);
  localparam EXACT_BITS    = STEP_BITS + MEMBER_BITS + TAP_SHIFT;
  localparam POSITION_BITS = BEAT_BITS + LANE_BITS;

  wire unused_row = first_i[LANE_BITS];

  genvar n;
  generate
    if (LANES == 1) begin : g_tap_first
      wire [TAP_SHIFT:0]             tap;
      wire [STEP_BITS+TAP_SHIFT-1:0] tapped;
      wire [MEMBER_BITS:0]           member;

      fastids_lookup #(.INDEX_BITS(BEAT_BITS), .VALUE_BITS(TAP_SHIFT + 1), .PAGE_BITS(0), .TABLE(TAPS)) u_tap (
          .clk_i(clk_i), .index_i(beat_i), .value_o(tap));
      fastids_scale #(.BITS(STEP_BITS), .FRAC_BITS(TAP_SHIFT), .CYCLES(TAP_CYCLES)) u_by_tap (
          .clk_i(clk_i), .value_i(step_i), .weight_i(tap), .product_o(tapped));
      fastids_delay #(.BITS(MEMBER_BITS + 1), .CYCLES(TAP_CYCLES)) u_member (
          .clk_i(clk_i), .clear_i(1'b0), .value_i(member_i), .value_o(member));
      fastids_scale #(.BITS(STEP_BITS + TAP_SHIFT), .FRAC_BITS(MEMBER_BITS), .CYCLES(2), .OPEN(1)) u_by_member (
          .clk_i(clk_i), .value_i(tapped), .weight_i(member), .product_o(products_o));

      assign {wraps_o, in_window_o} = 2'b01;
    end else begin : g_member_first
      localparam [31:0] LAST = WINDOW - 1;

      wire [STEP_BITS+MEMBER_BITS-1:0] amount;
      wire [BEAT_BITS-1:0]             beat;

      fastids_scale #(.BITS(STEP_BITS), .FRAC_BITS(MEMBER_BITS), .CYCLES(2)) u_by_member (
          .clk_i(clk_i), .value_i(step_i), .weight_i(member_i), .product_o(amount));
      fastids_delay #(.BITS(BEAT_BITS), .CYCLES(2)) u_beat (
          .clk_i(clk_i), .clear_i(1'b0), .value_i(beat_i), .value_o(beat));

      for (n = 0; n < LANES; n = n + 1) begin : g_lane
        localparam [31:0] LANE = n;

        wire [LANE_BITS-1:0]     ahead;  // of the beat's first cell
        wire [POSITION_BITS-1:0] position = {beat, ahead};
        wire [TAP_SHIFT:0]       tap;

        assign {wraps_o[n], ahead} = {1'b0, LANE[LANE_BITS-1:0]} - {1'b0, first_i[LANE_BITS-1:0]};
        assign in_window_o[n]      = position <= LAST[POSITION_BITS-1:0];

        fastids_lookup #(.INDEX_BITS(POSITION_BITS), .VALUE_BITS(TAP_SHIFT + 1), .PAGE_BITS(0), .TABLE(TAPS)) u_tap (
            .clk_i(clk_i), .index_i(position), .value_o(tap));
        fastids_scale #(
            .BITS(STEP_BITS + MEMBER_BITS), .FRAC_BITS(TAP_SHIFT), .CYCLES(TAP_CYCLES), .OPEN(1)
        ) u_by_tap (.clk_i(clk_i), .value_i(amount), .weight_i(tap), .product_o(products_o[n*EXACT_BITS+:EXACT_BITS]));
      end
    end
  endgenerate
endmodule

`default_nettype wire
