// Says where an engine keeps a vector.
//
// The memory has sides with a read port each. The last vector has the last side to itself and the
// others alternate between sides 0 and 1, so the next job's probe never needs the port that this
// job's sweep is using.
`default_nettype none

module fastids_side #(
    parameter VECTORS      = 4,
    parameter VECTOR_BITS  = 2,
    parameter SIDES        = 3,    // 2 if there are only two vectors
    parameter CELLS        = 100,  // of one vector, in this engine
    parameter ADDRESS_BITS = 8
) (
    input  wire [VECTOR_BITS-1:0]  vector_i,
    output wire [SIDES-1:0]        side_o,   // one-hot
    output wire [ADDRESS_BITS-1:0] origin_o
);
  localparam [31:0] LAST   = VECTORS - 1;
  localparam [31:0] LENGTH = CELLS;

  function [ADDRESS_BITS-1:0] origin(input [VECTOR_BITS-1:0] vector);
    integer                v;
    reg [ADDRESS_BITS-1:0] start;
    begin
      {origin, start} = {2*ADDRESS_BITS{1'b0}};
      for (v = 0; v < VECTORS - 1; v = v + 1) begin
        if (vector == v[VECTOR_BITS-1:0]) origin = start;
        if (v[0]) start = start + LENGTH[ADDRESS_BITS-1:0];
      end
    end
  endfunction

  wire last = vector_i == LAST[VECTOR_BITS-1:0];

  assign side_o   = {last, {{SIDES-2{1'b0}}, !last} << vector_i[0]};
  assign origin_o = origin(vector_i);
endmodule

`default_nettype wire
