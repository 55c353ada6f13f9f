// A processor for the Verilated top: each line of input is one call of the C driver.
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>

#include "Vtop.h"
#include "fastids_driver.h"

static Vtop *top;
static unsigned response;  // of the latest access

static void tick() {
    top->clk_i = 0;
    top->eval();
    top->clk_i = 1;
    top->eval();
}

static void await(const CData &signal) {
    for (int cycles = 0; !signal; cycles++) {
        if (cycles == 10000) std::abort();
        tick();
    }
}

static uint32_t bus_read(void *, uint32_t offset) {
    top->s_axil_araddr_i = offset;
    top->s_axil_arvalid_i = 1;
    await(top->s_axil_arready_o);
    tick();
    top->s_axil_arvalid_i = 0;
    await(top->s_axil_rvalid_o);
    const uint32_t value = top->s_axil_rdata_o;
    response = top->s_axil_rresp_o;
    tick();
    return value;
}

static void bus_write(void *, uint32_t offset, uint32_t value) {
    top->s_axil_awaddr_i = offset;
    top->s_axil_wdata_i = value;
    top->s_axil_awvalid_i = top->s_axil_wvalid_i = 1;
    await(top->s_axil_awready_o);
    tick();
    top->s_axil_awvalid_i = top->s_axil_wvalid_i = 0;
    await(top->s_axil_bvalid_o);
    response = top->s_axil_bresp_o;
    tick();
}

template <typename T> static T next() {
    T value;
    std::cin >> value;
    return value;
}

int main() {
    top = new Vtop;
    top->s_axil_bready_i = top->s_axil_rready_i = 1;
    top->s_axil_wstrb_i = 15;
    top->rst_i = 1;
    tick();
    top->rst_i = 0;

    const fastids_bus bus = {bus_read, bus_write, nullptr};
    static int32_t cells[FASTIDS_WORDS];
    for (std::string call; std::cin >> call;) {
        if (call == "check") {
            std::printf("%d\n", fastids_check(&bus));
        } else if (call == "predict" || call == "learn") {
            double x[FASTIDS_INPUTS];
            for (double &value : x) value = next<double>();
            const double y = next<double>();
            const fastids_result r = call == "learn" ? fastids_learn(&bus, x, y) : fastids_predict(&bus, x);
            std::printf("%.17g\n%.17g\n", r.prediction, r.spread);
        } else if (call == "save") {
            fastids_save(&bus, cells);
            for (int32_t cell : cells) std::printf("%d\n", cell);
        } else if (call == "load") {  // what was saved last
            fastids_load(&bus, cells);
        } else if (call == "clear") {
            fastids_clear(&bus);
        } else if (call == "freeze") {
            fastids_freeze(&bus, next<int>());
        } else if (call == "rates") {
            const uint32_t path = next<uint32_t>();
            fastids_set_rates(&bus, path, next<uint32_t>());
        } else if (call == "read") {  // prints the value, or -1 for SLVERR
            const uint32_t value = bus_read(nullptr, next<uint32_t>());
            std::printf("%lld\n", response ? -1LL : value);
        } else if (call == "write") {  // strobes, offset, value; prints the response
            top->s_axil_wstrb_i = next<int>();
            const uint32_t offset = next<uint32_t>();
            bus_write(nullptr, offset, next<uint32_t>());
            top->s_axil_wstrb_i = 15;
            std::printf("%u\n", response);
        } else {
            return 2;
        }
    }
    return 0;
}
