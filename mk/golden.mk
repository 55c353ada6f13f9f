FUZZTIME ?= 20s

.PHONY: bench-update fuzz
bench-update: ## speed of the bit-true update on the paper's 4x4 design
	$(GO) test ./golden -run '^$$' -bench Update

fuzz: ## every fuzz target, for FUZZTIME each
	@set -e; grep -r --include='*_test.go' -o '^func Fuzz[A-Za-z]*' . | while IFS=: read -r file target; do \
	  $(GO) test "$$(dirname "$$file")" -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x; \
	done
