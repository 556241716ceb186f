package cli

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/export"
)

func newExportCommand() *cobra.Command {
	return withFormats(&cobra.Command{
		Use:   "export FORMAT (-f FILE... --result RESULT | NAME)",
		Short: "Write a design for spreadsheets, maps and routers",
		Long:  "Write a design for spreadsheets, maps and routers. It is verified first. An invalid one is refused,\nexcept that its links are listed.",
		Example: `  netplanner export bom -f plan.yaml --result result.json --out bom.csv
  netplanner export interfaces -f plan.yaml --result result.json --out interfaces.csv
  netplanner export frr -f plan.yaml --result result.json --interfaces interfaces.csv --out routers
  netplanner export installed -f plan.yaml --result result.json --out next.yaml
  netplanner export geojson national -n planning`,
	},
		newFileExport("bom", "Bill of materials, as CSV", export.Network.WriteMaterials),
		newLinksExport(),
		newFileExport("geojson", "Locations and links, as GeoJSON", export.Network.WriteGeoJSON),
		newFileExport("exits", "Traffic at each location of each exit, as CSV", export.Network.WriteExits),
		newInstalledExport(),
		newInterfacesExport(),
		newRouterExport(export.FRR, "FRRouting"),
		newRouterExport(export.BIRD, "BIRD 2"),
		newRouterExport(export.Junos, "Junos, as set commands"),
		newRouterExport(export.IOSXR, "Cisco IOS XR"),
	)
}

// withFormats makes a command that only chooses among others. Cobra would answer an unknown one
// with the help text and success.
func withFormats(cmd *cobra.Command, formats ...*cobra.Command) *cobra.Command {
	cmd.AddCommand(formats...)
	cmd.FParseErrWhitelist.UnknownFlags = true
	cmd.RunE = func(*cobra.Command, []string) error {
		names := make([]string, len(formats))
		for i, format := range formats {
			names[i] = format.Name()
		}
		return invalid(fmt.Errorf("after %q comes the format: %s", cmd.CommandPath(), strings.Join(names, ", ")))
	}
	return cmd
}

const exportUsage = " (-f FILE... --result RESULT | NAME)"

// refusal is the error for a design that must not be bought or configured, and nil for a valid one.
func refusal(design *checkedDesign) error {
	if faults := design.Result.Faults; len(faults) > 0 {
		return invalid(fmt.Errorf("the design is invalid, as netplanner verify shows in full: %s", faults[0].Message))
	}
	return nil
}

// fileExport is a command that writes one file.
type fileExport struct {
	name, short string
	write       func(*checkedDesign, io.Writer) error
	// despiteFaults writes an invalid design too, before it is refused.
	despiteFaults bool
}

func (e fileExport) command() *cobra.Command {
	var (
		flags designFlags
		out   string
	)
	cmd := &cobra.Command{
		Use:   e.name + exportUsage,
		Short: e.short,
		RunE: func(cmd *cobra.Command, words []string) error {
			if err := flags.refuseToOverwrite(out); err != nil {
				return err
			}
			design, err := flags.open(cmd, words)
			if err != nil {
				return err
			}
			if err := refusal(design); err != nil && !e.despiteFaults {
				return err
			}
			var data bytes.Buffer
			if err := e.write(design, &data); err != nil {
				return invalid(err)
			}
			if err := writeOut(cmd, out, data.Bytes()); err != nil {
				return err
			}
			return refusal(design)
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVar(&out, "out", "-", "file to write, or - for standard output")
	return cmd
}

func newFileExport(name, short string, write func(export.Network, io.Writer) error) *cobra.Command {
	return fileExport{name: name, short: short, write: func(d *checkedDesign, w io.Writer) error { return write(d.Network, w) }}.command()
}

func newLinksExport() *cobra.Command {
	return fileExport{
		name: "links", short: "Links of all levels with their costs, loads and weights, as CSV",
		write: (*checkedDesign).WriteLinks, despiteFaults: true,
	}.command()
}

func newInterfacesExport() *cobra.Command {
	var uplinks bool
	cmd := newFileExport("interfaces", "Interface map to fill in, for --interfaces", func(n export.Network, w io.Writer) error {
		if uplinks {
			return n.WriteAllInterfaces(w)
		}
		return n.WriteInterfaces(w)
	})
	cmd.Flags().BoolVar(&uplinks, "uplinks", false, "also list the uplinks (default: only if the design has backups)")
	return cmd
}
