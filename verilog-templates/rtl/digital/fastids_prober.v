// Admits samples, and paces the probes that read their centre cells.
//
// Nothing after this module stalls. The pauses and waits, which the generator works out, are long
// enough that a probe sees every earlier write and never meets a sweep in the same memory.
`default_nettype none

module fastids_prober #(
    parameter VECTORS       = 2,
    parameter VECTOR_BITS   = 1,
    parameter TURNS         = 3,
    parameter TURN_BITS     = 2,
    parameter BY_TERM       = 0,
    parameter PARALLEL      = 1,   // a prediction reads both vectors in its first job
    parameter AGE_BITS      = 5,
    // Cycles without a probe: before a sample's first, and between its jobs.
    parameter LEAD          = 2,
    parameter LEARN_PAUSE   = 9,
    parameter PREDICT_PAUSE = 0,
    // Cycles from a sample's last probe until the next can be accepted, or the core is idle.
    parameter LEARN_LEARN     = 9,
    parameter LEARN_PREDICT   = 20,
    parameter LEARN_IDLE      = 30,
    parameter PREDICT_ANY     = 1,  // 0 if a prediction is one probe: they then follow without a gap
    parameter PREDICT_IDLE    = 6
) (
    input  wire                   clk_i,
    input  wire                   rst_i,

    input  wire                   admit_i,   // there is room for a result, and no access runs
    input  wire                   valid_i,
    input  wire                   learn_i,
    output wire                   ready_o,
    output wire                   open_o,    // the previous sample's target is no longer needed
    output reg                    idle_o,

    output reg                    probe_o,
    output reg                    learn_o,
    output wire [VECTOR_BITS-1:0] vector_o,
    output wire [TURN_BITS-1:0]   turn_o,
    output wire                   last_turn_o,
    output wire                   job_ends_o,  // only with probe_o
    output wire                   closes_o     // likewise: the sample's last probe
);
  reg                may_learn_q, may_predict_q;
  reg                leading_q, pausing_q, resting_q;
  reg [AGE_BITS-1:0] age_q;  // cycles since the last accept or probe

  assign ready_o = admit_i && (learn_i ? may_learn_q : may_predict_q);
  assign open_o  = may_learn_q;

  wire accept = valid_i && ready_o;
  wire job_ends, sample_ends;

  fastids_order #(
      .VECTORS(VECTORS), .VECTOR_BITS(VECTOR_BITS), .TURNS(TURNS), .TURN_BITS(TURN_BITS), .BY_TERM(BY_TERM)
  ) u_order (
      .clk_i         (clk_i),
      .restart_i     (rst_i || closes_o),
      .advance_i     (probe_o),
      .vector_o      (vector_o),
      .turn_o        (turn_o),
      .last_turn_o   (last_turn_o),
      .job_ends_o    (job_ends),
      .sample_ends_o (sample_ends)
  );

  assign job_ends_o = probe_o && job_ends;
  assign closes_o   = job_ends_o && (sample_ends || (PARALLEL != 0 && !learn_o));

  wire [31:0] age = {{32-AGE_BITS{1'b0}}, age_q};

  wire pauses  = job_ends_o && !closes_o && (learn_o || PREDICT_PAUSE != 0);
  wire led     = leading_q && age == LEAD;
  wire resumes = pausing_q && (learn_o ? age == LEARN_PAUSE : age == PREDICT_PAUSE);

  // Each is high in the cycle before its wait is over.
  wire after_predict = PREDICT_ANY <= 1 ? closes_o : resting_q && age == PREDICT_ANY - 1;
  wire learn_due     = learn_o ? resting_q && age == LEARN_LEARN - 1 : after_predict;
  wire predict_due   = learn_o ? resting_q && age == LEARN_PREDICT - 1 : after_predict;
  wire idle_due      = resting_q && (learn_o ? age == LEARN_IDLE - 1 : age == PREDICT_IDLE - 1);
  wire streams       = PREDICT_ANY == 0 && !learn_i;

  always @(posedge clk_i) begin
    if (accept) learn_o <= learn_i;
    if (probe_o || (LEAD != 0 && accept)) age_q <= {{AGE_BITS-1{1'b0}}, 1'b1};
    else if (!idle_o) age_q <= age_q + 1'b1;

    if (rst_i) begin
      {leading_q, probe_o, pausing_q, resting_q} <= 4'b0000;
      {may_learn_q, may_predict_q, idle_o}       <= 3'b111;
    end else begin
      leading_q     <= LEAD != 0 && (accept || (leading_q && !led));
      probe_o       <= (LEAD == 0 && accept) || led || resumes || (probe_o && !closes_o && !pauses);
      pausing_q     <= pauses || (pausing_q && !resumes);
      resting_q     <= !accept && (closes_o || (resting_q && !idle_due));
      may_learn_q   <= accept ? streams : may_learn_q || learn_due;
      may_predict_q <= accept ? streams : may_predict_q || predict_due;
      idle_o        <= !accept && (idle_o || idle_due);
    end
  end

`ifdef FORMAL_CORE
  `include "formal/fastids_prober.vh"
`endif
endmodule

`default_nettype wire
