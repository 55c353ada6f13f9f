// Properties of fastids_results: every pushed result is offered once, in order, and held until it
// is taken. The RAM is trusted to return what was last written at an address.

localparam F_PLACES = 1 << QUEUE_BITS;

reg [QUEUE_BITS+1:0] f_coming, f_held;  // reserved and not pushed; pushed and not taken
reg                  f_started = 1'b0;
reg                  f_had_room, f_was_reserve;

always @(posedge clk_i) begin
  f_started     <= 1'b1;
  f_coming      <= rst_i ? 0 : f_coming + reserve_i - push_i;
  f_held        <= rst_i ? 0 : f_held + push_i - taken;
  f_had_room    <= room_o && !rst_i;
  f_was_reserve <= reserve_i && !rst_i;
end

fastids_handshake #(.BITS(BITS)) f_output (
    .clk_i(clk_i), .rst_i(rst_i), .valid_i(valid_o), .ready_i(ready_i), .data_i(result_o));

always @* begin
  if (!f_started) assume (rst_i);
  if (!rst_i) begin
    // What the proof of fastids_core shows
    if (reserve_i) assume (f_had_room && !(QUEUE_BITS == 0 && f_was_reserve));
    if (push_i) assume (f_coming != 0);

    assert (f_coming <= F_PLACES && f_held <= F_PLACES && f_coming + f_held <= F_PLACES);
    if (valid_o) assert (f_held != 0);

    cover (taken);
    cover (valid_o && !ready_i && (QUEUE_BITS == 0 || f_held == 2));
  end
end

generate
  if (QUEUE_BITS == 0) begin : g_formal_register
    reg [BITS-1:0] f_pushed;

    always @(posedge clk_i) if (push_i) f_pushed <= result_i;

    always @* begin
      if (!rst_i) begin
        assert (f_coming + f_held == !room_o && f_held == valid_o);
        if (f_had_room) assert (room_o || f_was_reserve);
        if (valid_o) assert (result_o == f_pushed);
      end
    end
  end else begin : g_formal_queue
    wire [QUEUE_BITS-1:0] f_stored = g_queue.tail_q - g_queue.head_q;
    wire [QUEUE_BITS+1:0] f_owed   = f_coming + f_held;

    always @* begin
      if (!rst_i) begin
        // Results go in at the tail and out at the head, and the tail never catches the head.
        assert (f_held == f_stored + valid_o);
        assert (f_owed + g_queue.taken_q == g_queue.owed_q + g_queue.reserved_q);
        assert (f_owed <= F_PLACES / 2 + 2);
        if (f_had_room) assert (f_owed <= F_PLACES / 2 + 1);
      end
    end
  end
endgenerate
