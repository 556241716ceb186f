// Command genplan writes a seeded NetworkPlan: a look-alike of the 2004 G-WiN scenario or, as
// "genplan provider", an Internet provider of today.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/generate"
	"github.com/netplanner/netplanner/internal/manifest"
	"github.com/netplanner/netplanner/internal/rate"
)

//go:generate go run . -out ../../config/samples/national759.yaml
//go:generate go run . provider -out ../../config/samples/provider.yaml

type generator func() (*v1alpha1.NetworkPlan, error)

func main() {
	args, kind := os.Args[1:], national
	credit := "The tariff is that of Bley, Koch and Wessäly (2004); the sites and traffic are invented."
	if len(args) > 0 && args[0] == "provider" {
		args, kind, credit = args[1:], provider, "The towns are real; the prices and traffic are invented."
	}
	flags := flag.NewFlagSet("genplan [provider]", flag.ExitOnError)
	makePlan := kind(flags)
	format := flags.String("o", "yaml", "yaml or json")
	out := flags.String("out", "", "file to write (default: standard output)")
	err := flags.Parse(args)
	if err == nil {
		err = write(makePlan, credit, *format, *out)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "genplan:", err)
		os.Exit(1)
	}
}

func national(flags *flag.FlagSet) generator {
	o := generate.Defaults()
	flags.StringVar(&o.Name, "name", o.Name, "name of the plan")
	flags.Uint64Var(&o.Seed, "seed", o.Seed, "start of the random choices")
	flags.IntVar(&o.Locations, "locations", o.Locations, "number of locations")
	flags.IntVar(&o.Candidates, "candidates", o.Candidates, "locations that may join the backbone")
	flags.IntVar(&o.MaxNodes, "max-nodes", o.MaxNodes, "most backbone nodes")
	rateVar(flags, &o.Load, "load", "traffic of all sites together")
	flags.Float64Var(&o.Pairs, "pairs", o.Pairs, "listed demands per site")
	flags.Float64Var(&o.External, "external", o.External, "the gateway's traffic as a share of the rest")
	flags.Float64Var(&o.RouterCost, "router-cost", o.RouterCost, "price of a backbone router")
	flags.StringVar((*string)(&o.RouterCapacity), "router-capacity", string(o.RouterCapacity), "capacity of a backbone router")
	flags.IntVar(&o.MaxChildren, "max-children", o.MaxChildren, "locations that a backbone router serves")
	flags.IntVar(&o.Parallel, "parallel", o.Parallel, "circuits that a link of the largest type may bundle")
	flags.IntVar(&o.Aggregation, "aggregation", o.Aggregation, "offer an aggregation level, at this many sites besides the candidates")
	flags.StringVar((*string)(&o.Survivability), "survivability", string(o.Survivability), "Connected, Biconnected or Protected")
	return func() (*v1alpha1.NetworkPlan, error) { return generate.Plan(o) }
}

func provider(flags *flag.FlagSet) generator {
	o := generate.ProviderDefaults()
	flags.StringVar(&o.Name, "name", o.Name, "name of the plan")
	flags.Uint64Var(&o.Seed, "seed", o.Seed, "start of the random choices")
	flags.IntVar(&o.Locations, "locations", o.Locations, "number of locations")
	flags.IntVar(&o.Candidates, "candidates", o.Candidates, "locations that may join the backbone")
	flags.IntVar(&o.Exits, "exits", o.Exits, "candidates that reach the Internet")
	rateVar(flags, &o.Load, "load", "what all sites together receive")
	rateVar(flags, &o.DualFrom, "dual-from", "traffic from which a site has two uplinks")
	flags.StringVar((*string)(&o.Routing), "routing", string(o.Routing), "UniquePaths or ECMP")
	flags.StringVar((*string)(&o.Survivability), "survivability", string(o.Survivability), "Connected, Biconnected or Protected")
	flags.Float64Var(&o.MaxDelayMs, "max-delay", o.MaxDelayMs, "ms between any two locations; 0 is no limit")
	return func() (*v1alpha1.NetworkPlan, error) { return generate.Provider(o) }
}

func rateVar(flags *flag.FlagSet, bps *float64, name, usage string) {
	flags.Func(name, usage+" (default "+rate.Format(*bps)+")", func(text string) (err error) {
		*bps, err = rate.Parse(text)
		return err
	})
}

func write(makePlan generator, credit, format, path string) error {
	plan, err := makePlan()
	if err != nil {
		return err
	}
	data, err := manifest.Marshal(plan, format)
	if err != nil {
		return err
	}
	if format == "yaml" {
		data = append([]byte("# Written by hack/genplan. "+credit+"\n"), data...)
	}
	if path != "" {
		return os.WriteFile(path, data, 0o644)
	}
	_, err = os.Stdout.Write(data)
	return err
}
