.PHONY: bench-analog

bench-analog: ## the chip against ngspice and badcrossbar, and learning on it in each write mode
	$(GO) run ./internal/bench/analog
