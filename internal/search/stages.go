package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fastids/fastids/golden"
)

const (
	shapingWork  = 22 * second
	tuningWork   = 4 * second
	trainingWork = second // of the final model, which other engines repeat at many times the cost
	shapingRows  = 16000
	tuningRows   = 100000
	fewestEpochs = 4 // rates fall only from one epoch to the next
)

// design searches under the spec's rule: it shapes the groups on a sample of the rows, tunes the schedule on more of
// them, and scores the outcome on a split that took no part in either.
func (f *fitting) design(ctx context.Context, spec golden.Spec, until, effort float64) (trial, error) {
	effort *= cmp.Or(f.options.Effort, 1)
	blank, err := blankDesign(spec, f.data.Inputs, f.data.Target)
	if err != nil {
		return trial{}, err
	}
	c := climber{judge: judgeQuickly, largestGroup: deviceBits / blank.Vectors() / blank.WordBits / 4}
	most := shapingRows
	if spec.Rule == golden.RulePaper {
		c.judge, most = judgeExactly, shapingRows/8
	}
	c.space = newSpace(spec, blank, f.rows.thin(most), rand.New(rand.NewPCG(f.options.Seed, 1)))
	s := c.space
	starts, tooLarge := s.starts()
	if tooLarge != nil {
		if spec.Device != "" {
			return trial{}, fmt.Errorf("the design as given does not fit %s: %w", spec.Device, tooLarge)
		}
		if err := starts[0].Validate(); err != nil {
			return trial{}, err
		}
		s.outgrow(starts[0])
	}

	c.meter = f.stage(f.done+0.8*(until-f.done), int64(effort*float64(shapingWork)))
	best := c.shape(ctx, starts, effort)

	shaped := len(s.rows.y)
	c.meter = f.stage(until, int64(effort*float64(tuningWork)))
	s.epochs = int(min(max(trainingWork*int64(best.Epochs)/workOfTraining(best.plan, len(f.rows.y)), fewestEpochs), 400))
	if shaped < len(f.rows.y) {
		c.stretch(best.plan, float64(len(f.rows.y))/float64(shaped))
	} else {
		best.Epochs = cmp.Or(spec.Epochs, min(best.Epochs, s.epochs))
		best = c.climb(ctx, best, 4, 1, c.among(s.scheduleMoves()))
	}
	scored := f.rows.thin(tuningRows)
	best.outcome = judgeExactly(ctx, best.plan, scored, scored.split(rand.New(rand.NewPCG(f.options.Seed, 2))))
	trace("final %g work %.1f", best.score, float64(best.work)/1e9)
	return best, ctx.Err()
}

// shape chooses the groups, the kernel's width and the inputs' scales.
func (c *climber) shape(ctx context.Context, starts []*plan, effort float64) trial {
	s := c.space
	groups := min(4*s.inputs(), s.mostGroups(), 20)
	epoch := int64(len(s.rows.y)*s.rows.folds/lanes) * int64(100+30*groups) * int64(2+s.blank.Outputs()) / 3
	s.epochs = int(min(max(shapingWork/500/epoch, fewestEpochs), 100))
	first := min(s.epochs, 40)
	if s.spec.Rule == golden.RulePaper {
		s.epochs, first = 8, 1
	}
	var plans []*plan
	skewed := s.scaling(scale{rank: 0.5}, skewedMedian)
	for _, p := range starts {
		skewed.do(p)
		p.Epochs = cmp.Or(s.spec.Epochs, first)
		plans = append(plans, p)
	}
	best := c.climb(ctx, c.choose(ctx, plans), 1, 1, c.among(s.scaleMoves()))
	best = c.climb(ctx, best, 1, 1, c.among(s.scheduleMoves()))
	rounds := 30
	if s.inputs() <= 2 {
		rounds = 40
	}
	c.rent = knob("RENT", 0.15) / float64(4*c.largestGroup)
	return c.climb(ctx, best, int(math.Ceil(float64(rounds)*min(effort*4, 1))), rounds/6, c.propose)
}

// stretch adapts a schedule to more rows than it was chosen on.
func (c *climber) stretch(p *plan, growth float64) {
	s, before := c.space, float64(p.Epochs)
	p.Epochs = cmp.Or(s.spec.Epochs, min(p.Epochs, s.epochs))
	updates := growth * float64(p.Epochs) / before
	s.rescheduling(min(1/math.Sqrt(updates), 1), 1, 1).do(p)
	if s.spec.Rule == golden.RulePaper && s.spec.Alpha1 == 0 {
		p.Alpha1 = scaledRate(p.Alpha1, 1/updates)
	}
}
