// Bench runs netplanner solve on the benchmark plans, with the default method beside both baselines.
// It prints a Markdown table, and keeps every run, the table and a plot of gap against time.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netplanner/netplanner/solver"
)

var allMethods = []solver.Method{solver.BranchAndCut, solver.Lagrangian, solver.CompactMIP}

// bench holds the command line.
type bench struct {
	binary, shared, data, out string
	plans                     []string
	methods                   []solver.Method
	// parts, if set, compares divisions of the default method's proof and not methods.
	parts     []int
	limit     time.Duration
	targetGap float64
	seed      int64
	threads   int
	stored    bool
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	b, err := parse(os.Args[1:])
	if err == nil {
		err = b.run(ctx, os.Stdout)
	}
	if stop(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parse(args []string) (*bench, error) {
	b, flags := &bench{}, flag.NewFlagSet("bench", flag.ContinueOnError)
	plans := flags.String("plans", "core,carriers,published,sndlib,weights", "names of plans, plan files, all, or the groups "+strings.Join(groups, ", "))
	methods := flags.String("methods", "branch-and-cut,lagrangian,compact", "methods to compare")
	parts := flags.String("parts", "", "compare these numbers of parts, such as 1,2,4,8, run one after another with the default method")
	flags.StringVar(&b.binary, "binary", "bin/netplanner", "program to measure")
	flags.StringVar(&b.shared, "shared", "../shared", "folder of reference plans and their checker; without it, plans are generated")
	flags.StringVar(&b.data, "data", "", "folder of public data, with sndlib/native/*.txt and repetita/*.{graph,demands} (default: data in -shared)")
	flags.StringVar(&b.out, "out", "out/bench", "folder for the runs, table.md and gap.svg")
	flags.DurationVar(&b.limit, "time-limit", 0, "limit for each run (default: each plan's own)")
	flags.Float64Var(&b.targetGap, "target-gap", 0, "stop a run at this gap, in percent")
	flags.Int64Var(&b.seed, "seed", 1, "the solver's seed")
	flags.IntVar(&b.threads, "threads", 0, "the solver's threads (default: all cores)")
	flags.BoolVar(&b.stored, "stored", false, "solve nothing: make the table and plot from the runs in -out")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("unexpected argument %q; name plans with -plans", flags.Arg(0))
	}
	b.plans, b.data = list(*plans), cmp.Or(b.data, filepath.Join(b.shared, "data"))
	for _, name := range list(*methods) {
		if b.methods = append(b.methods, solver.Method(name)); !slices.Contains(allMethods, solver.Method(name)) {
			return nil, fmt.Errorf("-methods: %q is none of %v", name, allMethods)
		}
	}
	for _, text := range list(*parts) {
		n, err := strconv.Atoi(text)
		if b.parts = append(b.parts, n); err != nil || n < 1 {
			return nil, fmt.Errorf("-parts: %q is not a positive number", text)
		}
	}
	return b, nil
}

func list(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
}

func (b *bench) run(ctx context.Context, stdout io.Writer) error {
	plans, err := b.choosePlans()
	if err != nil {
		return err
	}
	runs, err := b.collect(ctx, b.schedule(plans))
	if len(runs) == 0 {
		return errors.Join(err, fmt.Errorf("%s holds no runs of these plans", b.out))
	}
	asksForWeights := func(r *run) bool { return r.plan.group == "weights" }
	designs := slices.DeleteFunc(slices.Clone(runs), asksForWeights)
	table, name := "", "table.md"
	if b.parts != nil {
		table, name = partsTable(designs), "parts.md"
	} else if len(designs) > 0 {
		table = methodTable(designs)
		err = errors.Join(err, drawGaps(designs, filepath.Join(b.out, "gap.svg")))
	}
	if len(designs) < len(runs) {
		table += "\n" + weightsTable(slices.DeleteFunc(slices.Clone(runs), func(r *run) bool { return !asksForWeights(r) }))
	}
	fmt.Fprint(stdout, table)
	for _, r := range runs {
		if fault := r.fault(); fault != "" {
			err = errors.Join(err, fmt.Errorf("%s: %s", r.folder(), fault))
		}
	}
	return errors.Join(err, os.WriteFile(filepath.Join(b.out, name), []byte(table), 0o644))
}

func (b *bench) schedule(plans []plan) []*run {
	var runs []*run
	for _, p := range plans {
		for _, parts := range b.parts {
			for part := range parts {
				runs = append(runs, &run{plan: p, method: solver.BranchAndCut, part: part, parts: parts})
			}
		}
		for i := 0; b.parts == nil && i < len(b.methods); i++ {
			if applies(b.methods[i], p) {
				runs = append(runs, &run{plan: p, method: b.methods[i], parts: 1})
			}
		}
	}
	return runs
}

// applies reports whether a method is run on a plan. The baselines know neither today's networks nor
// weights alone, and the headline has no use for them. Where every location is in the backbone, the
// baseline is the textbook model, which is what the compact program then comes to.
func applies(method solver.Method, p plan) bool {
	switch p.group {
	case "headline", "carriers", "weights":
		return method == solver.BranchAndCut
	case "sndlib":
		return method != solver.Lagrangian
	}
	return true
}

// collect returns the runs that ended or were stored, even beside an error.
func (b *bench) collect(ctx context.Context, scheduled []*run) (runs []*run, err error) {
	var left time.Duration
	for _, r := range scheduled {
		left += r.plan.limit
	}
	for i, r := range scheduled {
		if !b.stored {
			fmt.Fprintf(os.Stderr, "[%d/%d, at most %v left] %s\n", i+1, len(scheduled), left, r.folder())
			if left, err = left-r.plan.limit, b.measure(ctx, r); err != nil {
				return runs, fmt.Errorf("%s: %w", r.folder(), err)
			}
		}
		if err := r.load(b.out); err == nil {
			runs = append(runs, r)
		} else if !errors.Is(err, os.ErrNotExist) {
			return runs, fmt.Errorf("%s: %w", r.folder(), err)
		}
	}
	return runs, nil
}
