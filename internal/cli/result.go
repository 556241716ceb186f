package cli

import (
	"github.com/spf13/cobra"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
)

func newResultCommand() *cobra.Command {
	var cluster clusterFlags
	var output outputFlag
	cmd := &cobra.Command{
		Use:     "result NAME",
		Short:   "Print the whole result of a NetworkPlan in a cluster",
		Long:    "Print the last good design of a NetworkPlan in a cluster, after checking it against the digest in the plan's status.",
		Example: "  netplanner result national -n planning -o json > result.json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return cluster.readPublished(cmd.Context(), args[0], func(c client.Reader, p *v1alpha1.NetworkPlan) error {
				r, err := store.ReadResult(cmd.Context(), c, p.Namespace, *p.Status.Result)
				if err != nil {
					return err
				}
				if why := whyNotReady(p); why != "" {
					printMessage(cmd.ErrOrStderr(), "note", "this is the last good design, but the plan is not Ready: "+why)
				}
				if r.RulesVersion < result.RulesVersion {
					// The operator has compared its prices with today's.
					for _, note := range p.Status.Notes {
						printMessage(cmd.ErrOrStderr(), "note", note)
					}
				}
				return writeResult(cmd, r, output)
			})
		},
	}
	cluster.register(cmd)
	output.register(cmd)
	return cmd
}
