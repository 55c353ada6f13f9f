// The rule of every valid/ready channel: an offer stays, unchanged, until it is taken, and reset
// withdraws it. The proof asserts the rule of a channel that the design drives, and assumes it of
// one that its surroundings drive.
`default_nettype none

module fastids_handshake #(
    parameter BITS   = 1,
    parameter ASSUME = 0
) (
    input wire            clk_i,
    input wire            rst_i,
    input wire            valid_i,
    input wire            ready_i,
    input wire [BITS-1:0] data_i
);
  reg            stalled_q = 1'b0;
  reg            was_reset_q = 1'b0;
  reg [BITS-1:0] data_q;

  always @(posedge clk_i) begin
    stalled_q   <= valid_i && !ready_i && !rst_i;
    was_reset_q <= rst_i;
    data_q      <= data_i;
  end

  wire kept = (!stalled_q || (valid_i && data_i == data_q)) && !(was_reset_q && valid_i);

  generate
    if (ASSUME) begin : g_assume
      always @* assume (kept);
    end else begin : g_assert
      always @* assert (kept);
    end
  endgenerate
endmodule

`default_nettype wire
