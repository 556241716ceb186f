package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/graphfile"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/lsdb"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
)

func newGraphCommand() *cobra.Command {
	var flags networkFlags
	cmd := &cobra.Command{
		Use:   "graph FILE",
		Short: "A network in service, as GraphML, GML or node-link JSON",
		Long: `Turn a graph into a plan on standard output, with the graph as its installed backbone.
Standard error tells what was assumed or left out.`,
		Example: `  netplanner import graph Geant2012.graphml --capacity 10G > plan.yaml
  netplanner solve -f plan.yaml --traffic today.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			doc, err := loadDocument(cmd, paths[0], flags.encoding)
			if err != nil {
				return invalid(err)
			}
			network, err := graphfile.Read(doc, flags.sheet.Unit)
			if err != nil && graphfile.Detect(doc.Text) == "" {
				err = orOtherFormat(doc, err, "GraphML, GML or node-link JSON")
			}
			if err != nil {
				return invalid(err)
			}
			network.Notes = append(network.Notes, doc.EncodingNotes("--encoding")...)
			if err := flags.addSheets(cmd, network); err != nil {
				return invalid(err)
			}
			return flags.write(cmd, paths, network)
		},
	}
	flags.register(cmd)
	return cmd
}

func newOSPFCommand() *cobra.Command {
	var (
		flags     networkFlags
		options   lsdb.Options
		reference float64
	)
	cmd := &cobra.Command{
		Use:   "ospf FILE...",
		Short: "A network in service, from its routers' link-state database",
		Long: `Turn the router and network LSAs of OSPFv2 into a plan on standard output, with the network as its
installed backbone. Standard error tells what was assumed or left out. Save the output of

  Cisco, FRR   show ip ospf database router
               show ip ospf database network     (on FRR also with json)
  Junos        show ospf database extensive

from one router in each area. Prompts and pager marks may stay in.`,
		Example: `  netplanner import ospf core1.log --reference-bandwidth 100G > plan.yaml
  netplanner import ospf core1.log edge7.log --sites routers.csv --links circuits.csv > plan.yaml`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			network, err := readDatabase(cmd, paths, options)
			if err == nil {
				err = flags.addSheets(cmd, network)
			}
			if err != nil {
				return invalid(err)
			}
			if reference > 0 {
				lsdb.InferCapacities(network, reference)
			}
			return flags.write(cmd, paths, network)
		},
	}
	flags.register(cmd)
	cmd.Flags().Var(rateFlag{&reference}, "reference-bandwidth", "take each capacity that --links lacks for this divided by the cost, as in 100G")
	cmd.Flags().StringVar(&options.Area, "area", "", "only this area (default: all)")
	cmd.Flags().StringVar(&options.Process, "process", "", "only this OSPF process (default: all)")
	cmd.Flags().StringVar(&options.VRF, "vrf", "", "only this VRF (default: the default one)")
	return cmd
}

func readDatabase(cmd *cobra.Command, paths []string, options lsdb.Options) (*topology.Network, error) {
	files, err := loadFiles(cmd, paths)
	if err != nil {
		return nil, err
	}
	var database lsdb.Database
	for _, file := range files {
		doc, err := lsdb.Decode(file)
		if err != nil {
			return nil, err
		}
		err = database.Add(doc)
		if err != nil && !lsdb.Recognizes(doc.Text) {
			err = orOtherFormat(doc, err, "an OSPF database", "an OSPF", "CSV")
		}
		if err != nil {
			return nil, err
		}
	}
	return database.Network(options)
}

// networkFlags complete a network that a file describes in part.
type networkFlags struct {
	output       planOutput
	options      topology.Options
	sheet        inventory.Options
	sites, links string
	encoding     string
}

func (f *networkFlags) register(cmd *cobra.Command) {
	f.output.register(cmd)
	f.sheet = inventory.Options{UnitSetting: "--unit", DecimalSetting: "--decimal-separator", EncodingSetting: "--encoding"}
	flags := cmd.Flags()
	flags.StringVar(&f.sites, "sites", "", "CSV or xlsx with the columns id and name, and perhaps latitude and longitude")
	flags.StringVar(&f.links, "links", "", "CSV or xlsx with the columns from, to and capacity, and perhaps count, km and delayMs")
	flags.Var(rateFlag{&f.options.Capacity}, "capacity", "capacity of the links that have none (default: the median of the others, else 10G)")
	flags.BoolVar(&f.options.LargestPart, "largest-part", false, "leave out whatever no path joins to the largest part of the network")
	flags.Var(oneOf(&f.sheet.Unit, "bps", "kbps", "mbps", "gbps", "tbps"), "unit", "unit of capacities that are bare numbers: bps, kbps, mbps, gbps or tbps")
	flags.Var(oneOf(&f.sheet.DecimalSeparator, "Point", "Comma"), "decimal-separator", "how to read numbers such as 1,234 in --links")
	flags.Var(encodingFlag{&f.encoding}, "encoding", encodingUsage)
}

// addSheets reads the names first, since the links may use them.
func (f *networkFlags) addSheets(cmd *cobra.Command, network *topology.Network) error {
	if f.sites != "" {
		doc, err := loadDocument(cmd, f.sites, f.encoding)
		if err != nil {
			return err
		}
		if err := network.AddPlaces(doc, f.sheet); err != nil {
			return err
		}
	}
	if f.links == "" {
		return nil
	}
	doc, err := loadDocument(cmd, f.links, f.encoding)
	if err != nil {
		return err
	}
	return network.AddCapacities(doc, f.sheet)
}

func (f *networkFlags) write(cmd *cobra.Command, paths []string, network *topology.Network) error {
	spec, err := network.Spec(f.options)
	if err != nil {
		return invalid(fmt.Errorf("%s: %s", strings.Join(paths, ", "), strings.Join(append([]string{err.Error()}, network.Notes...), "\n")))
	}
	data, err := f.output.encode(cmd, paths[0], spec, network.Notes)
	if err != nil {
		return err
	}
	return writeOut(cmd, "-", data)
}

func loadDocument(cmd *cobra.Command, path, encoding string) (*textfile.Document, error) {
	file, err := textfile.Load(path, cmd.InOrStdin())
	if err != nil {
		return nil, err
	}
	file.Encoding = encoding
	return file.Decode(textfile.Verbose)
}

// rateFlag takes a rate with its unit. Routers count a bare reference bandwidth in Mbit/s, and plans in bit/s.
type rateFlag struct{ bps *float64 }

func (rateFlag) String() string { return "" }
func (rateFlag) Type() string   { return "rate" }

func (r rateFlag) Set(text string) error {
	const leastBare = 1e7
	bps, err := rate.Parse(text)
	if _, unit := rate.Split(text); err != nil || bps < 1 || unit == "" && bps < leastBare {
		return errors.New("expected a rate with its unit, such as 100M or 10G")
	}
	*r.bps = bps
	return nil
}
