// Package simulator compiles Verilog into a program with Icarus or Verilator, and caches the builds by content.
//
// Sources are copied to a temporary folder and named relative to it, and no makefile is involved, so any path works.
package simulator

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/fastids/fastids/internal/tool"
)

// Kind is a simulator.
type Kind string

// The simulators.
const (
	Icarus    Kind = "icarus"
	Verilator Kind = "verilator"
)

// Find returns an error that says what to install if the simulator cannot run here.
func (k Kind) Find() error {
	needs, ok := map[Kind][]tool.Tool{Icarus: {tool.Icarus, tool.VVP}, Verilator: {tool.Verilator, tool.CXX}}[k]
	if !ok {
		return fmt.Errorf("unknown simulator %q: use %s or %s", string(k), Icarus, Verilator)
	}
	for _, program := range needs {
		if _, err := program.Find(); err != nil {
			return err
		}
	}
	return nil
}

// Job is what to compile.
type Job struct {
	Kind Kind
	Top  string
	// Files are the sources by relative path. Both simulators compile .v files. Verilator also compiles .c and .cpp
	// files, one of which has main and finds the model as class Vtop in Vtop.h. Other files can be included.
	Files    map[string][]byte
	Defines  []string // NAME or NAME=VALUE
	Fast     bool     // optimise, for a long run
	Waves    bool     // allow $dumpvars
	Coverage bool     // count lines (Verilator only)
}

// SourceError says that the simulator refused the Verilog.
type SourceError struct{ Err error }

func (e *SourceError) Error() string { return e.Err.Error() }
func (e *SourceError) Unwrap() error { return e.Err }

// Program is a compiled simulation. Close removes it.
type Program struct {
	Dir  string // a temporary folder that holds it, and in which it runs
	kind Kind
}

// product is the name of the compiled simulation within its folder.
const product = "simulation"

// Build compiles a job, unless the same job was compiled before by the same tools.
func Build(ctx context.Context, job Job) (*Program, error) {
	if err := job.Kind.Find(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "fastids-sim-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder for the simulation (check TMPDIR): %w", err)
	}
	p := &Program{kind: job.Kind}
	if p.Dir, err = filepath.Abs(dir); err == nil {
		err = p.build(ctx, job)
	}
	if err != nil {
		_ = os.RemoveAll(dir)
		return nil, err
	}
	return p, nil
}

func (p *Program) build(ctx context.Context, job Job) error {
	compile, tools := icarus, []tool.Tool{tool.Icarus, tool.VVP}
	if job.Kind == Verilator {
		compile, tools = verilator, []tool.Tool{tool.Verilator, tool.CXX}
	}
	toolchain, err := identify(tools)
	if err != nil {
		return err
	}
	work := filepath.Join(p.Dir, "build")
	build := func() ([]byte, error) {
		defer os.RemoveAll(work)
		if err := writeFiles(work, job.Files); err != nil {
			return nil, err
		}
		if err := compile(ctx, work, job, toolchain); err != nil {
			return nil, err
		}
		return os.ReadFile(filepath.Join(work, product))
	}
	data, err := cached(ctx, job.key(toolchain), build)
	if err != nil {
		return err
	}
	// A process that another goroutine forks now would hold the file open for writing, and keep it from being run.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(filepath.Join(p.Dir, product), data, 0o777)
}

// Command prepares a run of the program, which is killed when the context ends.
func (p *Program) Command(ctx context.Context, args ...string) *exec.Cmd {
	path := filepath.Join(p.Dir, product)
	if p.kind == Icarus {
		path, args = tool.VVP.Name, append([]string{"-n", product}, args...)
	}
	cmd := tool.Command(ctx, path, args...)
	cmd.Dir = p.Dir
	return cmd
}

// Close removes the program's folder. The cache keeps its copy.
func (p *Program) Close() error { return os.RemoveAll(p.Dir) }

func icarus(ctx context.Context, dir string, job Job, _ string) error {
	_, err := tool.Icarus.Run(ctx, dir, job.icarusArgs()...)
	return blameSource(err)
}

func (j Job) icarusArgs() []string {
	return slices.Concat([]string{"-g2005", "-s", j.Top, "-o", product}, j.defines(), j.sources(".v"))
}

// blameSource marks the error of a compiler that ran to its end.
func blameSource(err error) error {
	if exit := new(exec.ExitError); errors.As(err, &exit) && exit.Exited() {
		return &SourceError{err}
	}
	return err
}

func (j Job) defines() []string {
	var args []string
	for _, define := range j.Defines {
		args = append(args, "-D"+define)
	}
	return args
}

// sources lists the files with one of the extensions, in a form that no tool takes for an option.
func (j Job) sources(extensions ...string) []string {
	var paths []string
	for _, path := range slices.Sorted(maps.Keys(j.Files)) {
		if slices.Contains(extensions, filepath.Ext(path)) {
			paths = append(paths, "./"+path)
		}
	}
	return paths
}

func (j Job) key(toolchain string) string {
	parts := j.icarusArgs()
	if j.Kind == Verilator {
		parts = slices.Concat(j.verilatorArgs(), j.compilerArgs(), []string{j.optimisation()})
	}
	for _, path := range slices.Sorted(maps.Keys(j.Files)) {
		parts = append(parts, path, string(j.Files[path]))
	}
	return key(append(parts, toolchain)...)
}

// identify describes the installed programs, so that an upgrade of one makes its builds stale.
func identify(tools []tool.Tool) (string, error) {
	identity := os.Getenv("VERILATOR_ROOT")
	for _, program := range tools {
		path, err := program.Find()
		if err != nil {
			return "", err
		}
		info, err := os.Stat(path)
		if err != nil {
			return "", err
		}
		identity += fmt.Sprintln(path, info.Size(), info.ModTime().UnixNano())
	}
	return identity, nil
}

func writeFiles(dir string, files map[string][]byte) error {
	for path, data := range files {
		if !filepath.IsLocal(path) {
			return fmt.Errorf("the source %q lies outside its folder", path)
		}
		path = filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
