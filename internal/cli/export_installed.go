package cli

import (
	"io"

	"github.com/spf13/cobra"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/manifest"
	"github.com/netplanner/netplanner/internal/result"
)

func newInstalledExport() *cobra.Command {
	var (
		format      outputFlag
		keepPercent *float64
		patch       bool
	)
	write := func(design *checkedDesign, w io.Writer) error {
		next := nextPlan(design, ptr.Deref(keepPercent, 0)/100)
		if patch {
			// The links take along the lengths that installedFrom gave.
			return result.Encode(w, map[string]any{"spec": map[string]any{
				"installed":     map[string]any{"routers": next.Spec.Installed.Routers, "links": next.Spec.Installed.Links},
				"installedFrom": nil, "links": next.Spec.Links,
			}}, string(format))
		}
		data, err := manifest.Marshal(next, string(format))
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
	cmd := fileExport{name: "installed", short: "The next plan: this one, with the design as its installed network", write: write}.command()
	cmd.Example = `  netplanner export installed -f plan.yaml --result result.json --out next.yaml
  netplanner export installed national --patch --out built.yaml
  kubectl patch networkplan national --type merge --patch-file built.yaml`
	format.register(cmd, "yaml", "json")
	cmd.Flags().Var(percentFlag{&keepPercent}, "keep-cost", "share of its price that new hardware costs to keep: 0 if it is bought, 100 if it is rented (default 0)")
	cmd.Flags().BoolVar(&patch, "patch", false, "write only what changes, as a merge patch for kubectl")
	return cmd
}

// nextPlan leaves out what the cluster has added to a plan.
func nextPlan(design *checkedDesign, keepShare float64) *v1alpha1.NetworkPlan {
	old := design.Loaded.Plan
	next := &v1alpha1.NetworkPlan{ObjectMeta: metav1.ObjectMeta{Name: old.Name, Namespace: old.Namespace, Labels: old.Labels}, Spec: old.Spec}
	next.Spec.Installed = design.Installed(keepShare)
	next.Spec.InstalledFrom = nil
	return next
}
