package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver/model"
)

// routerExport is the command of one dialect.
type routerExport struct {
	design                  designFlags
	options                 export.OSPFOptions
	out, interfaces, router string
}

func newRouterExport(dialect export.Dialect, product string) *cobra.Command {
	e := routerExport{options: export.OSPFOptions{Dialect: dialect, Protocol: export.OSPF, Process: "1"}}
	cmd := &cobra.Command{Use: string(dialect) + exportUsage, Short: "Interface costs for " + product, RunE: e.run}
	e.design.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&e.out, "out", "-", "folder to write, with one file for each router; or - for standard output")
	flags.StringVar(&e.router, "router", "", "only the router at this location")
	flags.StringVar(&e.interfaces, "interfaces", "", "CSV with the columns router, neighbor and interface")
	flags.StringVar(&e.options.Area, "area", "0.0.0.0", "OSPF area")
	flags.StringVar(&e.options.Loopback, "loopback", "", "also announce this interface, as a passive one")
	flags.BoolVar(&e.options.CostsOnly, "costs-only", false, "set nothing but the costs, on routers that run the protocol already")
	flags.Var(oneOf(&e.options.Protocol, export.OSPF, export.ISIS), "protocol", "the protocol whose costs to set")
	flags.BoolVar(&e.options.Uplinks, "uplinks", false, "also configure the locations below the backbone, with costs that keep backups idle")
	flags.StringVar(&e.options.DefaultExit, "default-exit", "", "let the locations of this exit announce their default route")
	if dialect != export.BIRD {
		flags.IntVar(&e.options.Level, "level", 2, "IS-IS level")
	}
	if dialect != export.Junos {
		flags.StringVar(&e.options.Process, "process", e.options.Process, "name of the process; FRR names only that of IS-IS")
	}
	return cmd
}

func (e *routerExport) run(cmd *cobra.Command, words []string) error {
	design, err := e.design.open(cmd, words)
	if err == nil {
		err = refusal(design)
	}
	if err != nil {
		return err
	}
	configs, err := e.configs(cmd, design.Network)
	if err != nil {
		return invalid(err)
	}
	e.noteUnmapped(cmd, configs)
	e.noteWhatIsLeft(cmd, design.Network)
	if e.out != "-" {
		return writeConfigs(e.out, configs)
	}
	texts := make([]string, len(configs))
	for i, c := range configs {
		texts[i] = c.Text
	}
	return writeOut(cmd, e.out, []byte(strings.Join(texts, "\n")))
}

func (e *routerExport) configs(cmd *cobra.Command, n export.Network) ([]export.RouterConfig, error) {
	if e.interfaces != "" {
		file, err := textfile.Load(e.interfaces, cmd.InOrStdin())
		if err != nil {
			return nil, err
		}
		if e.options.Interfaces, err = n.ReadInterfaces(file); err != nil {
			return nil, err
		}
	}
	configs, err := n.OSPF(e.options)
	if err != nil || e.router == "" {
		return configs, err
	}
	i := slices.IndexFunc(configs, func(c export.RouterConfig) bool { return c.Router == e.router })
	switch {
	case i < 0 && e.options.Uplinks:
		return nil, fmt.Errorf("--router: the plan has no location %q", e.router)
	case i < 0:
		return nil, fmt.Errorf("--router: the design has no backbone router at %q", e.router)
	}
	return configs[i : i+1], nil
}

func (e *routerExport) noteUnmapped(cmd *cobra.Command, configs []export.RouterConfig) {
	if e.interfaces == "" {
		printMessage(cmd.ErrOrStderr(), "note", "interfaces are called after their neighbours; fill in `netplanner export interfaces` and pass it with --interfaces")
		return
	}
	for _, c := range configs {
		if len(c.Unmapped) > 0 {
			printMessage(cmd.ErrOrStderr(), "warning", fmt.Sprintf("%s names no interface from %q to %q, so a name is made up", e.interfaces, c.Router, c.Unmapped))
		}
	}
}

// noteWhatIsLeft tells what the routers need besides the configuration to forward as planned.
func (e *routerExport) noteWhatIsLeft(cmd *cobra.Command, n export.Network) {
	say := func(applies bool, label, message string) {
		if applies {
			printMessage(cmd.ErrOrStderr(), label, message)
		}
	}
	say(e.options.CostsOnly && e.options.Dialect == export.BIRD, "note",
		"BIRD cannot add to an interface clause, so the costs are constants: include the file at the top of bird.conf, "+
			"and write each constant after `cost` in your own clause, as its comment shows")
	say(e.options.CostsOnly && n.Problem.Routing == model.ECMP, "note",
		"--costs-only leaves multipath as it is; a comment gives the equal paths that each router must allow")
	say(n.HasBackups() && !e.options.Uplinks, "note", "only the backbone is configured; --uplinks adds the primary and backup uplinks")
	say(e.options.Uplinks && !n.BackupsStayIdle(), "warning",
		"the backbone's weights are so high that a way round may cost more than a backup, which would then carry traffic")
}

// writeConfigs writes through os.Root, which no name or symbolic link leads out of.
func writeConfigs(folder string, configs []export.RouterConfig) (err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	for _, c := range configs {
		err = errors.Join(err, root.WriteFile(c.File, []byte(c.Text), 0o666))
	}
	return errors.Join(err, root.Close())
}
