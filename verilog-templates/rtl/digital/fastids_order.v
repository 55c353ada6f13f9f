// Counts through the jobs of a sample. A job is what one step applies to: under the residual rule
// all the turns of one vector, and under the paper's one vector of one term.
`default_nettype none

module fastids_order #(
    parameter VECTORS     = 2,
    parameter VECTOR_BITS = 1,
    parameter TURNS       = 3,
    parameter TURN_BITS   = 2,
    parameter BY_TERM     = 0   // the paper's order
) (
    input  wire                   clk_i,
    input  wire                   restart_i,
    input  wire                   advance_i,
    output reg  [VECTOR_BITS-1:0] vector_o,
    output reg  [TURN_BITS-1:0]   turn_o,
    output wire                   last_turn_o,
    output wire                   job_ends_o,
    output wire                   sample_ends_o
);
  localparam [31:0] LAST_VECTOR = VECTORS - 1;
  localparam [31:0] LAST_TURN   = TURNS - 1;

  wire last_vector = vector_o == LAST_VECTOR[VECTOR_BITS-1:0];

  assign last_turn_o   = TURNS == 1 || turn_o == LAST_TURN[TURN_BITS-1:0];
  assign job_ends_o    = BY_TERM != 0 || last_turn_o;
  assign sample_ends_o = last_vector && last_turn_o;

  always @(posedge clk_i) begin
    if (restart_i) begin
      vector_o <= {VECTOR_BITS{1'b0}};
      turn_o   <= {TURN_BITS{1'b0}};
    end else if (advance_i) begin
      if (job_ends_o) vector_o <= last_vector ? {VECTOR_BITS{1'b0}} : vector_o + 1'b1;
      if (BY_TERM == 0 || last_vector) turn_o <= last_turn_o ? {TURN_BITS{1'b0}} : turn_o + 1'b1;
    end
  end
endmodule

`default_nettype wire
