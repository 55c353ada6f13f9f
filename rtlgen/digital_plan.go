package rtlgen

import (
	"github.com/fastids/fastids/golden"
)

// plan is one way to build a design's digital core: engines that share the terms, each with the same number of lanes.
// Its schedule is fixed, and fastids_prober.v takes it as the pauses and waits below.
type plan struct {
	*frontEnd
	EngineLanes int
	QueueBits   int // of fastids_results
	Cost        Cost

	Radius, TapShift int
	ByTerm           bool // the paper's rule, whose every term has errors of its own
	Parallel         bool // a prediction reads both vectors at once
	queued           bool // results wait in a RAM, so that samples can overlap

	TreeCycles, ErrorCycles, RateCycles, TapCycles int

	Lead, LearnPause, PredictPause      int
	LearnLearn, LearnPredict, LearnIdle int
	PredictAny, PredictIdle             int
	ResultCycles                        int // from a sample's last probe until the results module has its result
}

// mostEngines is the largest number of engines that a design can have.
func mostEngines(d *golden.Design) int {
	const (
		engines = 16      // no iCE40 has the memory for more
		blocks  = 1 << 14 // in the table with which fastids_access finds a cell's engine
	)
	shortest, _ := planeLengths(d)
	if d.Rule == golden.RulePaper || d.Cells()/shortest > blocks { // the paper's divider takes one term at a time
		return 1
	}
	return engines
}

// plans lists the ways to build a design's core, the plainest first.
func plans(d *golden.Design) []*plan {
	parts := newPartitioning(d)
	taps := d.Taps()
	shortest, longest := planeLengths(d)
	radius := min(taps.Radius(), longest-1)
	terms := len(oneEngine(d, false).terms)

	var all []*plan
	for count, most := 1, min(terms, mostEngines(d)); count <= most; count++ {
		if count > 1 && ceilDiv(terms, count) == ceilDiv(terms, count-1) {
			continue // one more engine saves no turn
		}
		engines := shareTerms(d, count)
		front := parts.frontEnd(engines, false, addressBits(d, engines))
		frontCells := front.logicCells()
		for lanes := 1; lanes <= shortest && lanes/2 < 2*radius+1; lanes *= 2 {
			for _, extras := range [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
				p := &plan{
					frontEnd: front, EngineLanes: lanes, Radius: radius, TapShift: taps.Shift,
					ByTerm: d.Rule == golden.RulePaper, Parallel: extras[0], queued: extras[1],
				}
				if p.Parallel && d.Vectors() > 2 {
					continue
				}
				p.schedule()
				p.Cost.Lanes, p.Cost.CellsPerUpdate = count*lanes, terms*d.Vectors()*p.Window()
				p.Cost.LogicCells, p.Cost.BlockRAMs = frontCells+p.backCells(), p.blockRAMs()
				all = append(all, p)
			}
		}
	}
	return all
}

func planeLengths(d *golden.Design) (shortest, longest int) {
	shortest = d.Levels
	for _, g := range d.Groups {
		shortest, longest = min(shortest, g.Levels), max(longest, g.Levels)
	}
	return shortest, longest
}

// stacks gives the number of vectors in each side of the memory; see fastids_side.v.
func stacks(d *golden.Design) []int {
	if v := d.Vectors(); v > 2 {
		return []int{v / 2, (v - 1) / 2, 1}
	}
	return []int{1, 1}
}

// addressBits is wide enough for any side, and leaves a bit above a plane's cells.
func addressBits(d *golden.Design, engines []engine) int {
	shortest, _ := planeLengths(d)
	cells := 2 * shortest
	for _, e := range engines {
		cells = max(cells, stacks(d)[0]*e.cells)
	}
	return clog2(cells)
}

// Window is the number of cells that an update writes in one plane, if it meets no edge.
func (p *plan) Window() int { return 2*p.Radius + 1 }

func (p *plan) beats() int { return ceilDiv(p.Window(), p.EngineLanes) }

// jobs gives the number of jobs in a learned sample, and the probes in each; see fastids_order.v.
func (p *plan) jobs() (jobs, probes int) {
	if p.ByTerm {
		return p.Turns * p.design.Vectors(), 1
	}
	return p.design.Vectors(), p.Turns
}

// sweepCycles is the time for which an update keeps the lanes busy.
func (p *plan) sweepCycles() int { return p.design.Vectors() * p.Turns * p.beats() }

// pipeline sets the latencies of the stages.
func (p *plan) pipeline() {
	d := p.design
	p.TreeCycles = treeCycles(len(p.engines))
	p.RateCycles = scaleCycles(d.RateBits + 1)
	p.TapCycles = max(scaleCycles(p.TapShift), 2)

	wordCycles := 4 + p.SelectCycles() // from a probe to its words
	if p.ByTerm {
		p.ErrorCycles = 3
		p.ResultCycles = wordCycles + voteCycles(d)
	} else {
		p.ErrorCycles = 4 + max(p.TreeCycles, 1)
		if p.Turns > 1 {
			p.ErrorCycles = 6 + p.TreeCycles
		}
		p.ResultCycles = wordCycles + p.ErrorCycles
	}

	// A job's first probe must not overtake its memberships. Under the paper's rule the sweeps copy the located
	// sample after its first term, so all must be there by then.
	for _, e := range p.engines {
		for turn, t := range e.terms {
			if p.ByTerm {
				turn = 0
			}
			p.Lead = max(p.Lead, p.readyAfter(t.Group)-tableCycles-turn)
		}
	}
}

// schedule spaces the jobs, and the samples.
func (p *plan) schedule() {
	p.pipeline()
	d := p.design
	jobs, probes := p.jobs()
	sweep := probes * p.beats()

	// A side is taken from a job's first probe to its last write. Until the next job on the same side, the jobs on
	// the other sides fill that time if they can.
	startCycles := 4 + p.ErrorCycles + p.RateCycles // from a job's last probe to fastids_sweeper
	drain := startCycles + p.TapCycles + 1 + sweep  // ... and to the last cycle in which its side cannot be probed
	taken := probes + drain
	gap, predictGap, apart := sweep, probes, 2
	if p.ByTerm {
		apart = 3
		predictGap = ceilDiv(termCycles(d), apart)
	}
	gap = max(gap, predictGap, ceilDiv(taken, apart))
	lastGap := gap
	if jobs == 2 { // the two jobs need not share the time evenly
		gap = max(sweep, taken/2)
		lastGap = max(sweep, taken-gap)
	}
	p.LearnPause, p.PredictPause = gap-probes, predictGap-probes

	// The next sample replaces this one's target and located fields, so the job before the last must be done with them.
	const leastWait = 2
	held := max(leastWait, startCycles+p.SelectCycles()-gap)
	p.LearnLearn = max(held, lastGap-probes-p.Lead)
	p.LearnPredict = max(p.LearnLearn, drain-p.Lead)
	p.LearnIdle = max(p.LearnPredict, drain+p.SelectCycles()+6) // saturated_o has pulsed by then
	p.PredictAny = max(1, p.PredictPause-p.Lead)
	predictJobs := jobs
	if p.Parallel {
		predictJobs = 1
		if p.Turns == 1 && p.queued {
			p.PredictAny = 0
		}
	}
	p.PredictIdle = max(p.PredictAny, p.SelectCycles()+3)

	// Both count from an accept to the last probe.
	predicting := p.Lead + (predictJobs-1)*predictGap + probes
	learning := p.Lead + (jobs-1)*gap + probes

	p.Cost.Latency = predicting + p.ResultCycles + 1
	p.Cost.CyclesPerPrediction, p.Cost.CyclesPerUpdate = predicting+p.PredictAny, learning+p.LearnLearn
	const turnaround = 3 // from the results module's input, until the place that a result freed admits a sample
	if p.queued {
		p.Cost.Latency++
		p.QueueBits = max(3, 1+clog2(p.Cost.Latency/p.Cost.CyclesPerPrediction+2))
	} else {
		p.Cost.CyclesPerPrediction = max(p.Cost.CyclesPerPrediction, predicting+p.ResultCycles+turnaround)
		p.Cost.CyclesPerUpdate = max(p.Cost.CyclesPerUpdate, learning+p.ResultCycles+turnaround)
	}
}

func (p *plan) blockRAMs() int {
	d := p.design
	blocks := 0
	if p.queued {
		blocks = blockRAMs(1<<p.QueueBits, 2*d.WordBits)
	}
	for _, e := range p.engines {
		for _, vectors := range stacks(d) {
			blocks += p.EngineLanes * blockRAMs(vectors*e.cells/p.EngineLanes, d.WordBits)
		}
	}
	return blocks
}
