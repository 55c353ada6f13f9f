// Narrows a signed value to the nearest word.
`default_nettype none

module fastids_saturate #(
    parameter BITS      = 18,
    parameter WORD_BITS = 16   // at most BITS
) (
    input  wire [BITS-1:0]      value_i,
    output wire [WORD_BITS-1:0] word_o,
    output wire                 clipped_o
);
  wire                    negative = value_i[BITS-1];
  wire [BITS-WORD_BITS:0] top      = value_i[BITS-1:WORD_BITS-1];

  assign clipped_o = |top && !(&top);
  assign word_o    = {negative, clipped_o ? {WORD_BITS-1{!negative}} : value_i[WORD_BITS-2:0]};
endmodule

`default_nettype wire
