package synth

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fastids/fastids/internal/tool"
	"github.com/fastids/fastids/rtlgen"
)

// part is an iCE40 in its largest package.
type part struct {
	flag, pkg string
	pins      int
	dsp       bool
	clock     float64
}

var parts = map[string]part{
	up5k: {flag: "--up5k", pkg: "sg48", pins: 39, dsp: true, clock: 48},
	hx8k: {flag: "--hx8k", pkg: "ct256", pins: 206, clock: 100},
}

// wrapper describes the shift registers that stand in for pins.
type wrapper struct {
	Wrapped                       bool
	InputBits, OutputBits, Stages int
	Connections                   []connection
}

type connection struct {
	rtlgen.Pin
	At int
}

func newWrapper(ports []rtlgen.Pin, pins int) wrapper {
	var w wrapper
	for _, p := range ports {
		if p.Name == "clk_i" || p.Name == "rst_i" {
			pins--
			continue
		}
		count := &w.InputBits
		if p.Output() {
			count = &w.OutputBits
		}
		w.Connections = append(w.Connections, connection{p, *count})
		*count += p.Bits
	}
	w.Wrapped, w.Stages = w.InputBits+w.OutputBits > pins, (w.OutputBits+2)/3
	return w
}

// Root is the module at the top of what is synthesised.
func (j *job) Root() string {
	if j.Wrapped {
		return j.Top + "_measured"
	}
	return j.Top
}

func (j *job) placeAndRoute(ctx context.Context, o Options, r *Report) error {
	if err := needTools(ctx, r, tool.Yosys, tool.Nextpnr); err != nil {
		return err
	}
	p := parts[o.Device]
	j.DSP = p.dsp
	if o.Blocks {
		var err error
		if r.Blocks, err = j.countBlocks(ctx, p); err != nil {
			return err
		}
	}
	if j.wrapper = newWrapper(j.manifest.Ports(), p.pins); j.Wrapped {
		r.WrapperCells = 1 + j.InputBits + j.Stages
		if err := j.render("wrapper.v", "wrapper.v.tmpl"); err != nil {
			return err
		}
	}
	if err := j.yosys(ctx, "yosys", "ice40.ys.tmpl"); err != nil {
		return err
	}
	out, err := j.nextpnr(ctx, p, "--log", "nextpnr.log", "--timing-allow-fail",
		"--freq", fmt.Sprint(cmp.Or(o.Clock, p.clock)), "--seed", fmt.Sprint(o.Seed%math.MaxInt32))
	if err := cmp.Or(r.readUse(out), crowded(out, r), err); err != nil {
		return err
	}
	r.CriticalPath = criticalPath(out)
	r.Fmax, err = lastNumber([]byte(out), `Max frequency for clock +'clk_i[^']*': ([\d.]+) MHz`, "the clock's frequency")
	return err
}

func (j *job) nextpnr(ctx context.Context, p part, args ...string) (string, error) {
	return tool.Nextpnr.Run(ctx, j.work, append([]string{p.flag, "--package", p.pkg, "--json", "netlist.json"}, args...)...)
}

var useLine = regexp.MustCompile(`ICESTORM_(LC|RAM|DSP): +(\d+)/ *(\d+)`)

// readUse takes the counts from nextpnr's log, which has them even when placing fails.
func (r *Report) readUse(log string) error {
	var over []string
	for _, m := range useLine.FindAllStringSubmatch(log, -1) {
		used, _ := strconv.Atoi(m[2]) // the pattern admits only digits
		available, _ := strconv.Atoi(m[3])
		what := "DSPs"
		switch m[1] {
		case "LC":
			r.LogicCells, r.DeviceLogicCells, what = used, available, "logic cells"
		case "RAM":
			r.BlockRAMs, r.DeviceBlockRAMs, what = used, available, "block RAMs"
		default:
			r.DSPs = used
		}
		if used > available {
			over = append(over, fmt.Sprintf("%d %s of %d", used, what, available))
		}
	}
	if len(over) > 0 {
		return fmt.Errorf("%w %s: it needs %s; run gen with --device %[2]s or fewer --lanes, or fit a smaller model",
			ErrNoFit, r.Device, strings.Join(over, " and "))
	}
	return nil
}

var placerGaveUp = regexp.MustCompile(`ERROR: (Unable to (find|place)|Failed to (route|expand)).*`)

// crowded recognises a design that has few enough cells, but that the placer or the router gave up on.
func crowded(log string, r *Report) error {
	if line := placerGaveUp.FindString(log); line != "" {
		return fmt.Errorf("%w %s with %d of %d logic cells (%s); try another --seed, or gen with fewer --lanes",
			ErrNoFit, r.Device, r.LogicCells, r.DeviceLogicCells, line)
	}
	return nil
}

var pathNet = regexp.MustCompile(`Net (?:wrapped\.)?([A-Za-z][\w.\[\]]*) budget`)

// criticalPath names the first and the last signal of the RTL that nextpnr found on the clock's slowest path.
func criticalPath(log string) string {
	_, path, _ := strings.Cut(log, "Critical path report for clock")
	path, _, _ = strings.Cut(path, " ns routing")
	nets := pathNet.FindAllStringSubmatch(path, -1)
	if len(nets) == 0 {
		return ""
	}
	return strings.Join(slices.Compact([]string{nets[0][1], nets[len(nets)-1][1]}), " -> ")
}

// countBlocks synthesises the design with the borders of its blocks kept, and packs it into logic cells.
func (j *job) countBlocks(ctx context.Context, p part) ([]Block, error) {
	apart := *j
	apart.Blocks = true
	if err := apart.yosys(ctx, "blocks", "ice40.ys.tmpl"); err != nil {
		return nil, err
	}
	const packedFile = "src/packed.json"
	if _, err := j.nextpnr(ctx, p, "--pack-only", "--write", packedFile); err != nil {
		return nil, err
	}
	text, err := j.read(packedFile)
	if err != nil {
		return nil, err
	}
	var packed struct {
		Modules map[string]struct {
			Cells map[string]struct{ Type string }
		}
	}
	if err := json.Unmarshal(text, &packed); err != nil {
		return nil, fmt.Errorf("reading nextpnr's netlist: %w", err)
	}
	counts := map[string]int{}
	for _, module := range packed.Modules {
		for name, cell := range module.Cells {
			if cell.Type == "ICESTORM_LC" {
				counts[blockOf(name)]++
			}
		}
	}
	var blocks []Block
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		blocks = append(blocks, Block{name, counts[name]})
	}
	return blocks, nil
}

// blockName matches an instance in the top or the core, or one of the paper's blocks deeper in the controller.
var blockName = regexp.MustCompile(`^(?:core\.[\w.\[\]]*\.u_(?:connector|demux)\.|core\.(?:(?:g_\w+(?:\[\d+\])?\.)*u_\w+\.)?|u_\w+\.)`)

// blockOf gives the instance that a cell's name starts with. The packer's own cells, which feed carry chains, have none.
func blockOf(cell string) string {
	return cmp.Or(strings.TrimSuffix(blockName.FindString(cell), "."), "other")
}
