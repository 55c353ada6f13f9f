// A multiplexer with a one-hot choice. No choice gives 0.
`default_nettype none

module fastids_pick #(
    parameter COUNT = 3,
    parameter BITS  = 16
) (
    input  wire [COUNT-1:0]      choice_i,
    input  wire [COUNT*BITS-1:0] values_i,
    output reg  [BITS-1:0]       value_o
);
  always @* begin : pick
    integer n;
    value_o = {BITS{1'b0}};
    for (n = 0; n < COUNT; n = n + 1) value_o = value_o | {BITS{choice_i[n]}} & values_i[n*BITS+:BITS];
  end
endmodule

`default_nettype wire
