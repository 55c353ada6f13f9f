package golden

import (
	"context"
	"math/rand/v2"
)

// Learner is an engine that runs a design. Samples come from that design's Sample or Samples. A Learner is not safe
// for concurrent use.
type Learner interface {
	// Predict ignores the sample's target.
	Predict(s Sample) Result
	// Learn updates the state, and returns the prediction made before the update.
	Learn(s Sample) Result
	// SetRates sets the rates for the samples that follow.
	SetRates(r Rates)
}

// Train runs the design's epochs with their falling rates, each epoch over the samples in a new order that follows
// from the seed. The only error is the context's.
func Train(ctx context.Context, l Learner, d *Design, samples []Sample, seed uint64) error {
	rng := rand.New(rand.NewPCG(seed, 0))
	order := make([]int32, len(samples))
	for i := range order {
		order[i] = int32(i)
	}
	for epoch := range d.Epochs {
		l.SetRates(d.RatesAt(epoch))
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for n, i := range order {
			if n%1024 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			l.Learn(samples[i])
		}
	}
	return nil
}

// Predictions gives a learner's answers, in the user's units or as class numbers.
func Predictions(l Learner, d *Design, samples []Sample) []float64 {
	out := make([]float64, len(samples))
	for i, s := range samples {
		out[i], _ = d.Decode(l.Predict(s))
	}
	return out
}

// Score is the accuracy for classes, and otherwise the fraction of variance unexplained (37), which is not finite
// when the actual values are all equal.
func (d *Design) Score(predicted, actual []float64) float64 {
	n := float64(len(actual))
	var mean, hits float64
	for i, y := range actual {
		mean += y
		if predicted[i] == y {
			hits++
		}
	}
	if d.Classes() > 0 {
		return hits / n
	}
	mean /= n
	span := d.Target.Max - d.Target.Min // keeps the squares of very large and very small values finite
	var unexplained, total float64
	for i, y := range actual {
		miss, deviation := (predicted[i]-y)/span, (y-mean)/span
		unexplained += miss * miss
		total += deviation * deviation
	}
	return unexplained / total
}
