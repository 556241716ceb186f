package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/starter"
	"github.com/netplanner/netplanner/internal/textfile"
)

// initFlags tell how to read the sites, and where their links are.
type initFlags struct {
	options plan.SiteOptions
	links   string
}

func newInitCommand() *cobra.Command {
	var output planOutput
	f := initFlags{options: plan.SiteOptions{UnitSetting: "--unit", DecimalSetting: "--decimal-separator", EncodingSetting: "--encoding"}}
	cmd := &cobra.Command{
		Use:   "init SITES [--links LINKS]",
		Short: "Write a commented starter plan from a list of sites, in CSV or xlsx",
		Long: `Write a commented starter plan, with example hardware, to standard output. It solves as it is.

The list of sites has a name column, latitude and longitude, and any of out, in, levels, siteCost,
routers, aliases, parent and uplinks. A note names any other column. With --links, the links in
service become spec.installed, which verify evaluates.`,
		Example: `  netplanner init sites.csv > plan.yaml
  netplanner solve -f plan.yaml --report report.html

  netplanner init network.xlsx --links network.xlsx | netplanner verify -f -`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			spec, notes, err := f.spec(cmd, paths[0])
			if err != nil {
				return invalid(err)
			}
			data, err := output.encode(cmd, paths[0], spec, append(notes, plan.Doubts(&spec, nil)...))
			if err != nil {
				return err
			}
			if output.format == "yaml" {
				data = starter.Annotate(data)
			}
			return writeOut(cmd, "-", data)
		},
	}
	output.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.links, "links", "", "CSV or xlsx of the links in service: from, to, capacity or type, and any of count, ospfWeight, reverseOspfWeight, km")
	flags.Var(oneOf(&f.options.Unit, "bps", "kbps", "mbps", "gbps", "tbps"), "unit", "unit of bare rates: bps, kbps, mbps, gbps or tbps")
	flags.Var(oneOf(&f.options.DecimalSeparator, "Point", "Comma"), "decimal-separator", "how to read numbers such as 1,234")
	flags.Var(encodingFlag{&f.options.Encoding}, "encoding", encodingUsage)
	return cmd
}

func (f *initFlags) spec(cmd *cobra.Command, path string) (spec v1alpha1.NetworkPlanSpec, notes []string, err error) {
	if path == "-" && f.links == "-" {
		return spec, nil, errors.New("standard input can be read only once")
	}
	file, err := textfile.Load(path, cmd.InOrStdin())
	if err != nil {
		return spec, nil, err
	}
	sites, read, err := plan.ReadSites(file, f.options)
	if err != nil {
		return spec, nil, err
	}
	if f.links == "" {
		spec, notes = starter.Spec(sites)
		return spec, append(read, notes...), nil
	}
	if file, err = textfile.Load(f.links, cmd.InOrStdin()); err != nil {
		return spec, nil, err
	}
	file.Encoding = f.options.Encoding
	spec, notes, err = starter.SpecWithLinks(sites, file, f.options)
	return spec, append(read, notes...), err
}
