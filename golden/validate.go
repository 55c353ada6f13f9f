package golden

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	maxSigma  = 256
	maxEpochs = 10000
	maxKnots  = MaxLevels + 1
)

// Validate refuses a design that cannot be built, naming the field and its legal values.
func (d *Design) Validate() error {
	if err := d.validate(); err != nil {
		return err
	}
	if d.Membership == Crisp && d.MemberBits != 0 {
		return fmt.Errorf("member_bits: %d is for fuzzy partitions; use 0 with crisp ones", d.MemberBits)
	}
	if err := cmp.Or(d.validateColumns(), within("number of groups", len(d.Groups), 1, MaxGroups)); err != nil {
		return err
	}
	for i, g := range d.Groups {
		if err := d.validateGroup(g); err != nil {
			return fmt.Errorf("groups[%d].%w", i, err)
		}
	}
	if d.Cells()*d.Vectors() > MaxWords {
		return fmt.Errorf("groups: the design needs more than %d words; use fewer levels, partitions or groups", MaxWords)
	}
	return d.Chip.validate()
}

func (s *Settings) validate() error {
	lowestMemberBits := 0
	if s.Membership == Fuzzy {
		lowestMemberBits = 1
	}
	return cmp.Or(
		oneOf("rule", s.Rule, RulePaper, RuleResidual),
		oneOf("membership", s.Membership, Crisp, Fuzzy),
		oneOf("kernel", s.Kernel, Triangle, Gaussian, Halving),
		positive("sigma", s.Sigma, maxSigma),
		powerOfTwo("levels", s.Levels, MaxLevels),
		positive("alpha1", s.Alpha1, 1),
		positive("alpha2", s.Alpha2, 1),
		positive("decay", s.Decay, 1),
		within("epochs", s.Epochs, 1, maxEpochs),
		within("word_bits", s.WordBits, 6, 32),
		within("rate_bits", s.RateBits, 4, 16),
		within("member_bits", s.MemberBits, lowestMemberBits, 6),
		within("tap_bits", s.TapBits, 2, 16),
	)
}

func (d *Design) validateColumns() error {
	if err := within("number of inputs", len(d.Inputs), 1, MaxInputs); err != nil {
		return err
	}
	for i, c := range d.Inputs {
		if err := c.validate(MaxLevels); err != nil {
			return fmt.Errorf("inputs[%d] (%q).%w", i, c.Name, err)
		}
	}
	err := d.Target.validate(MaxClasses)
	if len(d.Target.Knots) > 0 {
		err = errors.New("knots: only inputs have a table; remove it")
	}
	if err != nil {
		return fmt.Errorf("target (%q).%w", d.Target.Name, err)
	}
	return nil
}

func (c *Column) validate(maxLabels int) error {
	if len(c.Labels) > 0 {
		if len(slices.Compact(slices.Sorted(slices.Values(c.Labels)))) < len(c.Labels) {
			return errors.New("labels: one stands twice; give each once")
		}
		return within("labels (their number)", len(c.Labels), 2, maxLabels)
	}
	if span := c.Max - c.Min; !(span > 0) || math.IsInf(span*MaxLevels, 0) {
		return fmt.Errorf("min, max: %g to %g is no usable range; give finite values with min below max", c.Min, c.Max)
	}
	if n := len(c.Knots); n > 0 && (n > maxKnots || c.Knots[0] != c.Min || c.Knots[n-1] != c.Max || !rising(c.Knots)) {
		return fmt.Errorf("knots: give at most %d values that rise strictly from min to max", maxKnots)
	}
	return nil
}

func (d *Design) validateGroup(g Group) error {
	last := len(d.Inputs) - 1
	if err := cmp.Or(within("input", g.Input, 0, last), powerOfTwo("levels", g.Levels, d.Levels)); err != nil {
		return err
	}
	used := []int{g.Input}
	for i, p := range g.By {
		field := fmt.Sprintf("by[%d]", i)
		if err := within(field+".input", p.Input, 0, last); err != nil {
			return err
		}
		if slices.Contains(used, p.Input) {
			return fmt.Errorf("%s.input: the group already uses %q; name each input once", field, d.Inputs[p.Input].Name)
		}
		used = append(used, p.Input)
		if d.Parts(g, i) < 2 {
			return fmt.Errorf("%s.cuts: a crisp partition needs a cut; add one or remove the partition", field)
		}
		if !rising(slices.Concat([]int{0}, p.Cuts, []int{d.Levels})) {
			return fmt.Errorf("%s.cuts: give levels that rise strictly, from 1 to %d", field, d.Levels-1)
		}
	}
	return nil
}

func rising[T int | float64](values []T) bool {
	for i := 1; i < len(values); i++ {
		if above := values[i] > values[i-1]; !above { // also for NaN
			return false
		}
	}
	return true
}

func within[T int | float64](field string, v, lo, hi T) error {
	if v >= lo && v <= hi {
		return nil
	}
	return fmt.Errorf("%s: %v is out of range; use %v to %v", field, v, lo, hi)
}

func positive(field string, v, hi float64) error {
	if v > 0 && v <= hi {
		return nil
	}
	return fmt.Errorf("%s: %v is out of range; use a value above 0 and at most %v", field, v, hi)
}

func powerOfTwo(field string, v, hi int) error {
	if v >= 2 && v <= hi && v&(v-1) == 0 {
		return nil
	}
	return fmt.Errorf("%s: %d is not allowed; use a power of two from 2 to %d", field, v, hi)
}

func oneOf[T ~string](field string, v T, legal ...T) error {
	if slices.Contains(legal, v) {
		return nil
	}
	return fmt.Errorf("%s: %q is unknown; use one of %v", field, v, legal)
}
