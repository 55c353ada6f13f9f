// Properties of fastids_registers: each request acts once, and only on a cell that exists.

always @* begin
  if (!rst_i) begin
    assert (waiting_q + act_q + cell_req_q == {1'b0, serving_q});
    if (writing_q) assert (!waiting_q && write_i && !error_q && serving_q);
    if (booting_q) assert (CLEAR_AFTER_RESET && !serving_q && !submit_q);
    if (serving_q) begin
      assert (req_i && select_q == {{REGISTERS-1{1'b0}}, 1'b1} << index_i);
      assert (pauses_q == (write_i ? WRITE_PAUSES[index_i] : READ_PAUSES[index_i]));
      if (!error_q) assert (!no_cell && (write_i ? WRITABLE[index_i] : READABLE[index_i]));
      if (submits_q) assert (index_i == COMMAND);
    end
    if (vector_exists_q) assert (vector_q < VECTORS);
    if (cell_exists_q) assert (cell_q < CELLS);
    if (cell_req_q) assert (to_cell && closed_i && vector_q < VECTORS && cell_q < CELLS);
  end
end
