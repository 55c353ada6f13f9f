// Properties of fastids_access: one access at a time, acknowledged once, and a clear that ends.

reg f_asked;  // a request has started and is not yet acknowledged

always @(posedge clk_i) f_asked <= !rst_i && req_i && !ack_o;

always @* begin
  if (!rst_i) begin
    assert (clearing_q + left_q[1] + left_q[2] + left_q[3] + left_q[4] + left_q[5] + done_q + 0 == busy_o);
    assert (f_asked == (busy_o && !clear_q));
    assert (ack_o == (done_q && !clear_q));
    if (f_asked) assert (req_i);
    if (clearing_q) assert (clear_q && index_q < CELLS && vector_q < VECTORS);
    if (store_q || stored_q) assert (busy_o);
  end
end
