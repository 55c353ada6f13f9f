package compare

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/fastids/fastids/golden"
)

// Metric names the score.
func (r *Result) Metric() string {
	if r.Engines.Float.Accuracy != nil {
		return "accuracy"
	}
	return "FVU"
}

// Advice answers "how many bits do I need?" in a sentence.
func (r *Result) Advice() string {
	if r.Narrowest == 0 {
		return fmt.Sprintf("The widest word tried is not within %.3g%% of float's %s.", 100*r.Tolerance, r.Metric())
	}
	return fmt.Sprintf("The narrowest word within %.3g%% of float's %s has %d bits; the design has %d.",
		100*r.Tolerance, r.Metric(), r.Narrowest, r.Model.Design.WordBits)
}

// LostShare is the part of the updates that rounded to nothing, as a percentage.
func LostShare(s golden.VectorStats) string {
	return fmt.Sprintf("%.1f%%", 100*float64(s.Lost)/float64(max(s.Updates, 1)))
}

// PrintEngines writes the three scores side by side.
func (r *Result) PrintEngines(out io.Writer) error {
	fmt.Fprintf(out, "Trained on %d rows, scored on %d others\n", r.TrainRows, r.TestRows)
	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	row := func(name string, value func(Score) float64) {
		e := r.Engines
		fmt.Fprintf(w, "  %s\t%.4g\t%.4g\t%.4g\n", name, value(e.Float), value(e.Fixed), value(e.Analog))
	}
	fmt.Fprintln(w, "  \tfloat\tfixed\tanalog")
	row(r.Metric(), Score.Value)
	if r.Engines.Float.Accuracy != nil {
		row("share of rows that differ from float", func(s Score) float64 { return s.RMSDifference * s.RMSDifference })
	} else {
		row("largest difference from float", func(s Score) float64 { return s.MaxDifference })
		row("RMS difference from float", func(s Score) float64 { return s.RMSDifference })
	}
	return w.Flush()
}

// PrintWidths writes what the design's word width costs each vector, and the sweep.
func (r *Result) PrintWidths(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 3, ' ', 0)
	fmt.Fprintf(w, "Cell updates at %d bits\n  vector\tupdates\tlost to rounding\tsaturations\n", r.Model.Design.WordBits)
	for _, v := range r.Vectors {
		fmt.Fprintf(w, "  %q\t%d\t%d (%s)\t%d\n", v.Name, v.Updates, v.Lost, LostShare(v.VectorStats), v.Saturations)
	}
	fmt.Fprintf(w, "\nWord widths\n  bits\tmemory bits\t%s\tRMS from float\tNP updates lost\tNP saturations\twithin tolerance\n", r.Metric())
	for _, s := range r.Sweep {
		within := "no"
		if s.Within {
			within = "yes"
		}
		fmt.Fprintf(w, "  %d\t%d\t%.4g\t%.3g\t%s\t%d\t%s\n", s.WordBits, s.MemoryBits, s.Value(), s.RMSDifference,
			LostShare(s.VectorStats), s.Saturations, within)
	}
	fmt.Fprintln(w, r.Advice())
	return w.Flush()
}
