package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// solveFlags override the plan's spec.solver and spec.replan.
type solveFlags struct {
	input                        inputFlags
	output                       outputFlag
	timeLimit                    v1alpha1.Duration
	targetGap, minSavings        *float64
	options                      solver.Options
	previous, report, cpuProfile string
	quiet                        bool
}

func newSolveCommand() *cobra.Command {
	var s solveFlags
	cmd := &cobra.Command{
		Use:   "solve -f FILE... [--traffic FILE...]",
		Short: "Design the network of a plan",
		Long: `Design the network of a plan, and prove a lower bound on its cost. With objective: Utilization,
set the weights of the installed network, and prove a lower bound on its highest utilisation.

The search ends at the target gap, at the time limit or on Ctrl-C, with the best design so far.
Flags override the plan's settings.`,
		Example: `  netplanner solve -f plan.yaml --time-limit 60s
  netplanner solve -f plan.yaml --traffic week.csv.gz -o json > result.json
  netplanner solve -f plan.yaml --traffic today.csv --previous result.json --report report.html`,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	flags, o := cmd.Flags(), &s.options
	flags.SortFlags = false
	s.output.register(cmd)
	flags.Var(durationFlag{&s.timeLimit}, "time-limit", "limit for the whole command (default: the plan's, or 5m)")
	flags.Var(percentFlag{&s.targetGap}, "target-gap", "stop once this gap is proven; 0 asks for the optimum (default: the plan's, or 0.1)")
	flags.Int64Var(&o.Seed, "seed", 0, "start of the search's random choices (default: the plan's, or 1)")
	flags.StringVar(&s.previous, "previous", "", "result in service: keep it if it still fits, or else change it as little as possible")
	flags.Var(percentFlag{&s.minSavings}, "min-savings", "what a design must save, in cost or utilisation, to replace the previous one (default: the plan's, or 1)")
	flags.StringVar(&s.report, "report", "", "also write a report to this .html file, or the map to this .svg file")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	s.input.register(cmd)
	flags.Var(oneOf(&o.Method, solver.BranchAndCut, solver.Lagrangian, solver.CompactMIP), "method",
		"how to prove the bound: branch-and-cut, lagrangian or compact (default: the plan's, or branch-and-cut)")
	flags.IntVar(&o.Threads, "threads", 0, "threads to use (default: all cores)")
	flags.IntVar(&o.WorkLimit, "work-limit", 0, "stop after this many steps, in place of the plan's time limit; with --threads 1 a run repeats exactly")
	flags.IntVar(&o.Parts, "parts", 1, "divide the proof into this many parts")
	flags.IntVar(&o.Part, "part", 0, "the part to take, counted from 0")
	flags.StringVar(&s.cpuProfile, "cpuprofile", "", "write a CPU profile to this file")
	flags.Lookup("cpuprofile").Hidden = true
	return cmd
}

func (s *solveFlags) run(cmd *cobra.Command) error {
	if err := s.check(); err != nil {
		return invalid(err)
	}
	stopProfile, err := startProfile(s.cpuProfile)
	if err != nil {
		return err
	}
	defer stopProfile()
	loaded, err := untilInterrupted(cmd.Context(), func() (*plan.Loaded, error) { return s.load(cmd) })
	if err != nil {
		return err
	}
	options := s.optionsFor(cmd, loaded.Settings)
	var previous *result.Result
	if s.previous != "" {
		if previous, err = readPrevious(cmd, s.previous, loaded.Problem); err != nil {
			return err
		}
		if options.Previous = previous.Previous(loaded.Problem); options.Previous == nil {
			printMessage(cmd.ErrOrStderr(), "note", "no backbone node of the previous design is in the plan, so it is planned afresh")
		}
	}
	solution, err := s.solve(cmd, loaded, options)
	if err != nil {
		return oneCauseALine(err)
	}
	r := result.New(loaded.Problem, solution)
	r.Plan, r.Notes = loaded.Plan.Name, loaded.Notes
	if previous != nil && !s.quiet {
		printMessage(cmd.ErrOrStderr(), "against the previous design", result.CompareUnder(loaded.Problem, previous, r).Summary())
	}
	if err := writeResult(cmd, r, s.output); err != nil || s.report == "" {
		return err
	}
	return writeReport(s.report, loaded, solution, r, previous)
}

// load reads the plan, and the installed network where only its weights are to change.
func (s *solveFlags) load(cmd *cobra.Command) (*plan.Loaded, error) {
	loaded, err := s.input.load(cmd)
	if err != nil || loaded.Problem.Objective != model.MinUtilization {
		return loaded, err
	}
	if _, err := loaded.InstalledDesign(); err != nil {
		return nil, invalid(fmt.Errorf("objective: Utilization needs the whole installed network:\n%w", err))
	}
	return loaded, nil
}

// check finds before the search what would otherwise fail after it.
func (s *solveFlags) check() error {
	switch o := s.options; {
	case o.Threads < 0 || o.WorkLimit < 0:
		return errors.New("--threads and --work-limit cannot be negative")
	case o.Part < 0 || o.Part >= o.Parts:
		return errors.New("--part must be from 0 to one less than --parts")
	}
	if limit, _ := plan.ParseDuration(string(s.timeLimit)); s.timeLimit != "" && limit == 0 {
		return errors.New("--time-limit must be longer than 0")
	}
	if s.report == "" {
		return nil
	}
	return checkReportPath(s.report)
}

func (s *solveFlags) optionsFor(cmd *cobra.Command, settings plan.Settings) solver.Options {
	o, spec := s.options, settings.Options
	o.Method = cmp.Or(o.Method, spec.Method)
	o.TargetGapPercent = *cmp.Or(s.targetGap, &spec.TargetGapPercent)
	o.MinSavingsPercent = *cmp.Or(s.minSavings, &spec.MinSavingsPercent)
	if !cmd.Flags().Changed("seed") {
		o.Seed = spec.Seed
	}
	return o
}

func (s *solveFlags) solve(cmd *cobra.Command, loaded *plan.Loaded, options solver.Options) (*solver.Solution, error) {
	ctx, start, grace := cmd.Context(), startOf(cmd), 2*time.Second
	if limit, _ := plan.ParseDuration(string(s.timeLimit)); limit > 0 || options.WorkLimit == 0 {
		limit = cmp.Or(limit, loaded.Settings.TimeLimit)
		grace = min(max(limit/40, 600*time.Millisecond), grace)
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, start.Add(limit-min(s.timeToWrite(loaded.Problem), limit/4)))
		defer cancel()
	}
	if !s.quiet {
		display := showProgress(cmd.ErrOrStderr(), start)
		defer display.stop()
		options.OnProgress = display.update
	}
	return solveOnTime(ctx, solver.Solve, loaded.Problem, options, grace)
}

// timeToWrite is the part of the time limit that is kept for the output.
func (s *solveFlags) timeToWrite(p *solver.Problem) time.Duration {
	perLocation := 20 * time.Microsecond
	if s.output == "yaml" || s.report != "" {
		perLocation *= 5
	}
	return 50*time.Millisecond + time.Duration(len(p.Locations))*perLocation
}

// infeasibleError lists the causes of infeasibility one a line.
type infeasibleError struct{ *solver.InfeasibleError }

func (e infeasibleError) Unwrap() error { return e.InfeasibleError }

func (e infeasibleError) Error() string {
	lines := []string{"the plan is infeasible:"}
	for _, cause := range e.Causes {
		lines = append(lines, cause.Message)
	}
	return strings.Join(lines, "\n")
}

func oneCauseALine(err error) error {
	if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); ok {
		return infeasibleError{infeasible}
	}
	return err
}

func startProfile(path string) (stop func(), err error) {
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	if err := pprof.StartCPUProfile(file); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return func() {
		pprof.StopCPUProfile()
		_ = file.Close()
	}, nil
}
