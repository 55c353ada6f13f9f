package compare

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fastids/fastids/golden"
	"github.com/fastids/fastids/internal/table"
)

const (
	holdEvery  = 5
	fewestRows = 2 * holdEvery // a variance needs two held-out rows
)

// Holdout sets a fifth of the rows aside: one at random from each five that are neighbours by target, so that both
// parts have the same mix of classes or values. Rows keep their order, and the training part has its own ranges.
func Holdout(data *table.Data, seed uint64) (train, test *table.Data, err error) {
	n := len(data.Y)
	if n < fewestRows {
		return nil, nil, fmt.Errorf("%d rows are too few to hold some out; give at least %d, or a second table with --test", n, fewestRows)
	}
	rng := rand.New(rand.NewPCG(seed, 2))
	order := rng.Perm(n)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(data.Y[a], data.Y[b]) })
	held := make([]bool, n)
	for start := 0; start+holdEvery <= n; start += holdEvery {
		held[order[start+rng.IntN(holdEvery)]] = true
	}
	return subset(data, func(row int) bool { return !held[row] }), subset(data, func(row int) bool { return held[row] }), nil
}

// Thin keeps at most limit rows, chosen at random. A limit of 0 keeps all.
func Thin(data *table.Data, limit int, seed uint64) *table.Data {
	if limit <= 0 || len(data.Y) <= limit {
		return data
	}
	rank := rand.New(rand.NewPCG(seed, 3)).Perm(len(data.Y))
	return subset(data, func(row int) bool { return rank[row] < limit })
}

func subset(data *table.Data, keep func(row int) bool) *table.Data {
	part := &table.Data{Inputs: slices.Clone(data.Inputs), Target: data.Target}
	for row, y := range data.Y {
		if keep(row) {
			part.X, part.Y = append(part.X, data.X[row]), append(part.Y, y)
		}
	}
	// A column that is constant in the part keeps the whole table's range.
	narrow := func(c *golden.Column, value func(row int) float64) {
		lo, hi := math.Inf(1), math.Inf(-1)
		for row := range part.Y {
			lo, hi = min(lo, value(row)), max(hi, value(row))
		}
		if lo < hi && len(c.Labels) == 0 {
			c.Min, c.Max, c.Knots = lo, hi, nil
		}
	}
	for i := range part.Inputs {
		narrow(&part.Inputs[i], func(row int) float64 { return part.X[row][i] })
	}
	narrow(&part.Target, func(row int) float64 { return part.Y[row] })
	return part
}
