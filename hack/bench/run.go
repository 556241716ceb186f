package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

const exitNoDesign = 5

// rounding is how far a best known cost may lie below the cost that it was rounded from.
const rounding = 0.5

// run is one call of netplanner solve. Its folder holds run.json, result.json and stderr.txt.
type run struct {
	plan        plan
	method      solver.Method
	part, parts int
	measurement
	// result is nil if the run found no design.
	result *result.Result
}

// measurement is what is seen of a run from outside.
type measurement struct {
	Command     []string `json:"command"`
	ExitCode    int      `json:"exitCode"`
	WallSeconds float64  `json:"wallSeconds"`
	PeakBytes   int64    `json:"peakBytes"`
	// InverseCapacityPercent is the baseline of a plan that asks for weights.
	InverseCapacityPercent float64 `json:"inverseCapacityPercent,omitempty"`
	// Checker is the program that judged the design, and Rejection its output if it found faults.
	Checker   string `json:"checker,omitempty"`
	Rejection string `json:"rejection,omitempty"`
}

func (r *run) folder() string {
	name := fmt.Sprintf("%s-%gs-%s", r.plan.name, r.plan.limit.Seconds(), r.method)
	if r.parts > 1 {
		name += fmt.Sprintf("-part%dof%d", r.part, r.parts)
	}
	return name
}

// measure solves and checks a plan. A stored run is replaced only by one that was not interrupted.
func (b *bench) measure(ctx context.Context, r *run) error {
	folder := filepath.Join(b.out, r.folder())
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	manifest, err := b.manifestOf(ctx, r.plan, folder)
	if err != nil {
		return err
	}
	var stdout, stderr bytes.Buffer
	if err := b.solve(ctx, r, manifest, &stdout, &stderr); err != nil {
		return err
	}
	design := filepath.Join(folder, "result.json")
	if err := errors.Join(os.WriteFile(design, stdout.Bytes(), 0o644), os.WriteFile(filepath.Join(folder, "stderr.txt"), stderr.Bytes(), 0o644)); err != nil {
		return err
	}
	if r.ExitCode == 0 {
		b.check(context.WithoutCancel(ctx), r, manifest, design)
	}
	if r.plan.group == "weights" {
		if r.InverseCapacityPercent, err = b.inverseCapacityPercent(ctx, r.plan); err != nil {
			return err
		}
	}
	var record bytes.Buffer
	return errors.Join(result.Encode(&record, r.measurement, "json"), os.WriteFile(filepath.Join(folder, "run.json"), record.Bytes(), 0o644))
}

func (b *bench) solve(ctx context.Context, r *run, manifest string, stdout, stderr *bytes.Buffer) error {
	args := []string{
		"solve", "-f", manifest, "-o", "json", "--method", string(r.method), "--time-limit", r.plan.limit.String(),
		"--target-gap", fmt.Sprint(b.targetGap), "--seed", fmt.Sprint(b.seed), "--threads", fmt.Sprint(b.threads),
		"--part", fmt.Sprint(r.part), "--parts", fmt.Sprint(r.parts),
	}
	if r.plan.traffic != "" {
		args = append(args, "--traffic", r.plan.traffic)
	}
	patience, cancel := context.WithTimeout(ctx, 2*r.plan.limit+time.Minute)
	defer cancel()
	command := exec.CommandContext(patience, b.binary, args...)
	command.Stdout, command.Stderr = stdout, stderr
	began := time.Now()
	if err := command.Run(); command.ProcessState == nil || ctx.Err() != nil {
		return errors.Join(ctx.Err(), err)
	}
	r.Command, r.ExitCode, r.WallSeconds = command.Args, command.ProcessState.ExitCode(), time.Since(began).Seconds()
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if r.PeakBytes = usage.Maxrss; runtime.GOOS != "darwin" {
			r.PeakBytes *= 1024
		}
	}
	return nil
}

// check prefers the reference checker, which shares no code with the project but reads only JSON.
func (b *bench) check(ctx context.Context, r *run, manifest, design string) {
	command := exec.CommandContext(ctx, b.binary, "verify", "-f", manifest, "--result", design)
	r.Checker = "netplanner verify"
	if script := filepath.Join(b.shared, "tools", "checkplan.py"); exists(script) && filepath.Ext(manifest) == ".json" {
		command, r.Checker = exec.CommandContext(ctx, "python3", script, manifest, design), "checkplan.py"
	}
	if r.plan.traffic != "" && r.Checker == "checkplan.py" {
		command.Args = append(command.Args, r.plan.traffic)
	} else if r.plan.traffic != "" {
		command.Args = append(command.Args, "--traffic", r.plan.traffic)
	}
	if output, err := command.CombinedOutput(); err != nil {
		r.Rejection = strings.TrimSpace(fmt.Sprintf("%v\n%s", err, output))
	}
}

func (r *run) load(out string) error {
	record, err := os.ReadFile(filepath.Join(out, r.folder(), "run.json"))
	if err == nil {
		err = json.Unmarshal(record, &r.measurement)
	}
	if err != nil || r.ExitCode != 0 {
		return err
	}
	design, err := os.ReadFile(filepath.Join(out, r.folder(), "result.json"))
	if err == nil {
		r.result, err = result.Parse(design)
	}
	return err
}

// fault is what makes a run wrong rather than slow, if anything.
func (r *run) fault() string {
	switch {
	case r.ExitCode != 0 && r.ExitCode != exitNoDesign:
		return fmt.Sprintf("exit code %d; see its stderr.txt", r.ExitCode)
	case r.Rejection != "":
		return r.Checker + " rejects the design: " + r.Rejection
	case r.result != nil && r.plan.bestKnown > 0 && r.result.LowerBound > r.plan.bestKnown+rounding:
		return fmt.Sprintf("the bound %.2f is above the best known cost", r.result.LowerBound)
	}
	return ""
}

// gapAt is the proven gap, in percent, some seconds after the command began.
type gapAt struct{ seconds, percent float64 }

// gaps follows the run from its first design. All time outside the search, such as reading the plan,
// counts as if it came first.
func (r *run) gaps() []gapAt {
	if r.result == nil {
		return nil
	}
	var gaps []gapAt
	outside := max(0, r.WallSeconds-r.result.ElapsedSeconds)
	for _, s := range r.result.History {
		if s.Cost != nil {
			gaps = append(gaps, gapAt{outside + s.Seconds, solver.GapPercent(*s.Cost, s.LowerBound)})
		}
	}
	return append(gaps, gapAt{r.WallSeconds, solver.GapPercent(r.result.Cost.Total, r.result.LowerBound)})
}

// secondsTo returns when a gap was first proven, or +Inf.
func (r *run) secondsTo(percent float64) float64 {
	for _, g := range r.gaps() {
		if g.percent <= percent {
			return g.seconds
		}
	}
	return math.Inf(1)
}
