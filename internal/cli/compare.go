package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/compare"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/report"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

type compareFlags struct {
	input              inputFlags
	output             outputFlag
	variations         []string
	timeLimit          v1alpha1.Duration
	targetGap          *float64
	seed               int64
	threads, workLimit int
	report             string
	quiet              bool
}

func newCompareCommand() *cobra.Command {
	var c compareFlags
	cmd := &cobra.Command{
		Use:   "compare -f FILE... --vary KEY=VALUE[,KEY=VALUE]...",
		Short: "Solve a plan under several variations, and set them side by side",
		Long: `Solve a plan as it is and under each --vary, and show cost, bound and worst failure side by side.
` + compare.Method + `

Each --vary is one choice, and joins any of these with commas:
  growth=PERCENT         in place of the plan's growthPercent; 100 doubles the declared and measured traffic
  survivability=LEVEL    Connected, Biconnected or Protected
  uplinks=N              1 or 2, for both lower levels; or access-uplinks=N, aggregation-uplinks=N
  in=LOCATION            force a location into the backbone
  out=LOCATION           keep a location out of the backbone
  utilization=PERCENT    the limit of every link in the intact network
  routing=KIND           UniquePaths or ECMP`,
		Example: `  netplanner compare -f plan.yaml --vary survivability=Protected --vary survivability=Protected,uplinks=2
  netplanner compare -f plan.yaml --vary growth=50 --vary growth=100 --report choices.html
  netplanner compare -f plan.yaml --vary in=leipzig --vary out=munich -o json`,
		RunE: func(cmd *cobra.Command, _ []string) error { return c.run(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&c.variations, "vary", nil, "one choice, as KEY=VALUE[,KEY=VALUE]; repeat it for more")
	c.output.register(cmd)
	flags.StringVar(&c.report, "report", "", "also write the table and the chart to this .html file, or the chart to this .svg file")
	flags.Var(durationFlag{&c.timeLimit}, "time-limit", "limit for the whole command, which the choices share (default: the plan's, or 5m)")
	flags.Var(percentFlag{&c.targetGap}, "target-gap", "end a choice's search once this gap is proven (default: the plan's, or 0.1)")
	flags.Int64Var(&c.seed, "seed", 0, "start of the search's random choices (default: the plan's, or 1)")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "show no progress")
	c.input.register(cmd)
	flags.IntVar(&c.threads, "threads", 0, "threads to use (default: all cores)")
	flags.IntVar(&c.workLimit, "work-limit", 0, "end each choice's search after this many steps, in place of the plan's time limit")
	return cmd
}

func (c *compareFlags) run(cmd *cobra.Command) error {
	if err := c.check(); err != nil {
		return invalid(err)
	}
	loaded, err := c.input.load(cmd)
	if err != nil {
		return err
	}
	runs, err := c.runsOf(loaded)
	if err != nil {
		return invalid(err)
	}
	if err := c.solveAll(cmd, loaded.Settings, runs); err != nil {
		return err
	}
	comparison := compare.New(loaded.Plan, runs)
	if err := c.write(cmd, comparison); err != nil {
		return err
	}
	if slices.ContainsFunc(comparison.Choices, func(choice compare.Choice) bool { return choice.Outcome == compare.Solved }) {
		return nil
	}
	return fmt.Errorf("no choice has a design: %w", cmp.Or(runs[0].Err, solver.ErrNoDesign))
}

// check finds before the searches what would otherwise fail after them.
func (c *compareFlags) check() error {
	limit, _ := plan.ParseDuration(string(c.timeLimit))
	switch {
	case len(c.variations) == 0:
		return errors.New("name at least one choice, as in --vary survivability=Protected or --vary growth=100")
	case c.threads < 0 || c.workLimit < 0:
		return errors.New("--threads and --work-limit cannot be negative")
	case c.timeLimit != "" && limit == 0:
		return errors.New("--time-limit must be longer than 0")
	case c.report == "-":
		return errors.New("--report needs a file, since the table goes to standard output")
	}
	inputs := designFlags{input: c.input}
	if inputs.refuseToOverwrite(c.report) != nil {
		return fmt.Errorf("--report %s would overwrite an input", c.report)
	}
	return checkReportPath(c.report)
}

func (c *compareFlags) runsOf(loaded *plan.Loaded) ([]compare.Run, error) {
	if loaded.Plan.Spec.Objective == v1alpha1.ObjectiveUtilization {
		return nil, errors.New("spec.objective: compare sets costs side by side, and under Utilization nothing is bought; set it to Cost")
	}
	runs := []compare.Run{{Name: "as planned", Problem: loaded.Problem}}
	for _, variation := range c.variations {
		run := compare.Run{Variation: variation}
		spec, name, err := compare.Vary(&loaded.Plan.Spec, variation)
		if err == nil {
			run.Name = name
			run.Problem, err = plan.Build(spec, loaded.Matrix)
		}
		if err != nil {
			return nil, fmt.Errorf("--vary %s: %w", textfile.Quote(variation), err)
		}
		runs = append(runs, run)
	}
	return runs, nil
}

// solveAll gives each run an equal share of the time that is left, so one that ends early passes its rest on.
func (c *compareFlags) solveAll(cmd *cobra.Command, settings plan.Settings, runs []compare.Run) error {
	limit, _ := plan.ParseDuration(string(c.timeLimit))
	timed := limit > 0 || c.workLimit == 0
	limit = cmp.Or(limit, settings.TimeLimit)
	// Verifying each design for the other choices, and the output, take the end of the time.
	end := startOf(cmd).Add(limit - limit/30)
	for i := 0; i < len(runs) && cmd.Context().Err() == nil; i++ {
		if !c.quiet {
			printMessage(cmd.ErrOrStderr(), fmt.Sprintf("choice %d of %d", i+1, len(runs)), runs[i].Name)
		}
		var deadline time.Time
		if timed {
			deadline = time.Now().Add(time.Until(end) / time.Duration(len(runs)-i))
		}
		solution, err := c.solveOne(cmd, runs[i].Problem, c.optionsFor(cmd, settings), deadline)
		if errors.Is(err, context.Canceled) {
			err = solver.ErrNoDesign
		}
		if code := ExitCode(err); code != 0 && code != ExitInfeasible && code != ExitNoDesign {
			return fmt.Errorf("%s: %w", runs[i].Name, err)
		}
		runs[i].Solution, runs[i].Err = solution, err
	}
	return nil
}

func (c *compareFlags) optionsFor(cmd *cobra.Command, settings plan.Settings) solver.Options {
	options := settings.Options
	options.Threads, options.WorkLimit = c.threads, c.workLimit
	options.TargetGapPercent = *cmp.Or(c.targetGap, &options.TargetGapPercent)
	if cmd.Flags().Changed("seed") {
		options.Seed = c.seed
	}
	return options
}

func (c *compareFlags) solveOne(cmd *cobra.Command, p *solver.Problem, options solver.Options, deadline time.Time) (*solver.Solution, error) {
	const grace = 600 * time.Millisecond
	ctx := cmd.Context()
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	if !c.quiet {
		display := showProgress(cmd.ErrOrStderr(), startOf(cmd))
		defer display.stop()
		options.OnProgress = display.update
	}
	return solveOnTime(ctx, solver.Solve, p, options, grace)
}

func (c *compareFlags) write(cmd *cobra.Command, comparison *compare.Comparison) (err error) {
	if c.output == "table" {
		err = comparison.WriteTable(cmd.OutOrStdout())
	} else {
		err = result.Encode(cmd.OutOrStdout(), comparison, string(c.output))
	}
	if err != nil || c.report == "" {
		return err
	}
	render := report.WriteChoicesHTML
	if isSVG(c.report) {
		render = report.WriteChoicesSVG
	}
	var page bytes.Buffer
	if err := render(&page, report.Choices{Comparison: comparison, Date: startOf(cmd), Version: Version()}); err != nil {
		return err
	}
	return writeFile(c.report, page.Bytes())
}
