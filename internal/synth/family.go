package synth

import (
	"context"
	"regexp"
	"strconv"

	"github.com/fastids/fastids/internal/tool"
)

// mapFamily counts what Yosys makes for a family that has no placer here.
func (j *job) mapFamily(ctx context.Context, r *Report) error {
	if err := needTools(ctx, r, tool.Yosys); err != nil {
		return err
	}
	j.DSP = true
	if err := j.yosys(ctx, "yosys", "family.ys.tmpl"); err != nil {
		return err
	}
	text, err := j.read("cells.txt")
	r.LogicCells = countCells(text, `LUT\d`) + 2*countCells(text, `CCU2C`) // an ECP5's carry cell is two LUTs
	r.BlockRAMs = countCells(text, `P?DPW?16KD|RAMB(?:18|36)E1`)
	r.DSPs = countCells(text, `MULT18X18D|DSP48E1`)
	return err
}

// countCells adds up the cells of some types in the output of Yosys's stat, where the count follows the type or, in
// later releases, comes before it.
func countCells(stat []byte, types string) int {
	line := regexp.MustCompile(`(?m)^ +(?:(?:` + types + `) +(\d+)|(\d+) +(?:` + types + `))$`)
	total := 0
	for _, m := range line.FindAllSubmatch(stat, -1) {
		n, _ := strconv.Atoi(string(m[1]) + string(m[2])) // one of them is digits, and the other empty
		total += n
	}
	return total
}
