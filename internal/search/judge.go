package search

import (
	"context"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"github.com/fastids/fastids/golden"
)

// Work is counted, not timed, so that a seed gives one model on any number of cores. A unit is about a nanosecond of
// one core.
const (
	second     = int64(1e9)
	workRow    = 25 // the trainer visits a row
	workLocate = 6  // and finds one of its planes,
	workRead   = 1  // reads it,
	workWrite  = 5  // or writes it
	workRate   = 8  // the screen takes in a row
	workSample = 60 // the fixed engine takes a sample
	workCell   = 2  // and changes a cell
)

// outcome is a plan's record on held-out rows.
type outcome struct {
	losses []float64 // by held-out row
	score  float64   // FVU or accuracy; only judgeExactly gives it
	work   int64
}

func (o outcome) loss() float64 { return stat.Mean(o.losses, nil) }

// judge validates a plan. After the context ends, its outcome means nothing.
type judge func(ctx context.Context, p *plan, r *rows, s split) outcome

// workOfTraining is the work of training the fixed engine on so many rows.
func workOfTraining(p *plan, rows int) int64 {
	vectors := min(p.Vectors(), 3+p.Vectors()/4) // most class outputs are past their target, and rest
	return int64(p.Epochs) * int64(rows) * int64(workSample+p.Vectors()*len(p.Groups)*4+vectors*p.writes()*workCell)
}

// enoughHeldOut is the number of held-out rows after which judgeExactly trains no further fold.
const enoughHeldOut = 1500

// judgeExactly cross-validates a plan with the fixed engine. A row's loss is its squared error, or 1 for a wrong class.
func judgeExactly(ctx context.Context, p *plan, r *rows, s split) outcome {
	d := &p.Design
	samples := d.Samples(r.x, r.y)
	var o outcome
	var predicted, actual []float64
	for fold := 0; fold < r.folds && len(actual) < enoughHeldOut; fold++ {
		var train, test []golden.Sample
		for row, sample := range samples {
			if int(s.fold[row]) == fold {
				test, actual = append(test, sample), append(actual, r.y[row])
			} else {
				train = append(train, sample)
			}
		}
		engine := golden.NewFixed(golden.NewModel(d))
		_ = golden.Train(ctx, engine, d, train, s.seed) // the caller checks the context
		predicted = append(predicted, golden.Predictions(engine, d, test)...)
		o.work += workOfTraining(p, len(train)) + int64(len(samples)*len(d.Inputs)+d.Levels*len(d.Groups))*workLocate
	}
	for i, y := range actual {
		o.losses = append(o.losses, distance(d, predicted[i], y))
	}
	o.score = d.Score(predicted, actual)
	return o
}

// distance is the squared difference of two targets over the range, or 1 for two different classes.
func distance(d *golden.Design, a, b float64) float64 {
	if d.Classes() > 0 {
		return min(math.Abs(a-b), 1)
	}
	miss := (a - b) / (d.Target.Max - d.Target.Min)
	return miss * miss
}

var knob = func(_ string, v float64) float64 { return v }

// trial is a plan with its outcome.
type trial struct {
	*plan
	outcome
}

// doubt is how far a gain on the validation rows is distrusted. A move picked from hundreds will gain by luck on any
// table, even of pure noise, while one of a handful seldom does.
type doubt struct {
	errors float64 // standard errors of the gain
	nats   float64 // of likelihood
}

func doubtOf(degree float64) doubt {
	return doubt{knob("Z", 1.5) * degree, knob("K", 1.5) * degree * degree}
}

// and is the doubt about two moves together.
func (d doubt) and(e doubt) doubt { return doubt{max(d.errors, e.errors), d.nats + e.nats} }

// gain is how much lower a loss is than a rival's on the same split, as a fraction of the rival's, less the doubt.
// Losses far above the usual count as their root, so that a few outliers neither carry nor block a move.
func (o outcome) gain(rival outcome, d doubt, floor float64) float64 {
	knee := knob("KNEE", 8)*rival.loss() + floor
	soften := func(loss float64) float64 { return 2 * knee * (math.Sqrt(1+loss/knee) - 1) }
	before, saved := make([]float64, len(o.losses)), make([]float64, len(o.losses))
	for i := range saved {
		before[i] = soften(rival.losses[i])
		saved[i] = before[i] - soften(o.losses[i])
	}
	n := float64(len(saved))
	mean, deviation := stat.MeanStdDev(saved, nil)
	loss, scatter := stat.MeanVariance(before, nil)
	loss += floor
	nat := scatter / (loss * loss * n) // 2/n for Gaussian errors, and more where few rows carry the loss
	return (mean-d.errors*stat.StdErr(deviation, n))/loss - d.nats*nat
}

// inParallel calls f(0) to f(n-1) on all cores.
func inParallel(n int, f func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			f(i)
			return nil
		})
	}
	_ = group.Wait() // no call fails
}
