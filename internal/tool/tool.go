// Package tool finds and runs the outside programs: never through a shell, and never past the end of a context.
package tool

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// Tool is a program on PATH.
type Tool struct {
	Name    string
	Purpose string
	apt     string // the Debian and Ubuntu package
	brew    string // the Homebrew formula, if there is one
	version string // the argument that prints the version, if there is one
}

// The programs that fastids runs, or that its generated Makefiles do.
var (
	Icarus    = Tool{"iverilog", "simulation with Icarus", "iverilog", "icarus-verilog", "-V"}
	VVP       = Tool{"vvp", "simulation with Icarus", "iverilog", "icarus-verilog", "-V"}
	Verilator = Tool{"verilator", "simulation with Verilator, lint", "verilator", "verilator", "--version"}
	CXX       = Tool{"g++", "simulation with Verilator", "g++", "gcc", "--version"}
	Make      = Tool{"make", "the generated Makefile", "make", "make", "--version"}
	Yosys     = Tool{"yosys", "synthesis, proofs", "yosys", "yosys", "-V"}
	Nextpnr   = Tool{"nextpnr-ice40", "iCE40 place and route", "nextpnr-ice40", "nextpnr-ice40", "--version"}
	Icepack   = Tool{"icepack", "iCE40 bitstreams", "fpga-icestorm", "icestorm", ""}
	SMTBMC    = Tool{"yosys-smtbmc", "proofs", "yosys", "yosys", ""}
	Z3        = Tool{"z3", "proofs", "z3", "z3", "--version"}
	OpenSTA   = Tool{"sta", "ASIC timing", "opensta", "", "-version"}
	Ngspice   = Tool{"ngspice", "SPICE replay", "ngspice", "ngspice", "--version"}
)

// Chromium is needed by tests only.
var Chromium = Tool{"chromium", "the report's browser test", "chromium", "chromium", "--version"}

// All lists the programs, for `fastids doctor`.
var All = []Tool{Icarus, VVP, Verilator, CXX, Make, Yosys, Nextpnr, Icepack, SMTBMC, Z3, OpenSTA, Ngspice}

// Install is the command that installs the program on this system.
func (t Tool) Install() string {
	switch {
	case runtime.GOOS != "darwin":
		return "sudo apt-get install " + t.apt
	case t.brew != "":
		return "brew install " + t.brew
	}
	return "build " + t.apt + " from source"
}

// Find returns the program's path, or an error that says how to install it.
func (t Tool) Find() (string, error) {
	path, err := exec.LookPath(t.Name)
	if err != nil {
		return "", fmt.Errorf("%s is not on PATH, and is needed for %s; install it with: %s", t.Name, t.Purpose, t.Install())
	}
	return path, nil
}

var versionNumber = regexp.MustCompile(`\d+\.\d+(\.\d+)?|ngspice-\d+`)

// Version is the version that the program prints, or "" if it prints none.
func (t Tool) Version(ctx context.Context) (string, error) {
	if _, err := t.Find(); err != nil || t.version == "" {
		return "", err
	}
	out, err := t.Run(ctx, "", t.version)
	return strings.TrimPrefix(versionNumber.FindString(out), "ngspice-"), err
}

// Run runs the program in dir and returns all that it printed. An error holds the end of that output.
func (t Tool) Run(ctx context.Context, dir string, args ...string) (string, error) {
	path, err := t.Find()
	if err != nil {
		return "", err
	}
	cmd := Command(ctx, path, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return string(out), fmt.Errorf("%s: %w", t.Name, context.Cause(ctx))
	}
	if err != nil {
		return string(out), fmt.Errorf("%s failed (%w):\n%s", t.Name, err, Tail(string(out)))
	}
	return string(out), nil
}

// Command prepares a program in a process group of its own, all of which is killed when the context ends.
func Command(ctx context.Context, path string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	cmd.WaitDelay = 2 * time.Second
	return cmd
}

// Tail is the last lines of a program's output.
func Tail(output string) string {
	lines := strings.Split(strings.TrimSpace(output), "\n")
	return strings.Join(lines[max(len(lines)-20, 0):], "\n")
}
