package plan

import (
	"fmt"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

var installedPath = specPath.Child("installed")

func (b *builder) addInstalled() {
	installed, equipped := &b.problem.Installed, map[string]bool{}
	for i, r := range b.spec.Installed.Routers {
		path := installedPath.Child("routers").Index(i)
		if equipped[r.Location] {
			b.addf(path.Child("location"), "%q already has an installed router", r.Location)
		}
		equipped[r.Location] = true
		if r.Level == v1alpha1.LevelAccess {
			b.addf(path.Child("level"), "a router serves as Backbone or Aggregation")
		}
		installed.Routers = append(installed.Routers, model.InstalledRouter{
			Location: b.locations.find(path.Child("location"), r.Location), Router: b.routers.find(path.Child("router"), r.Router),
			KeepCost: r.KeepCost, ChangeCost: r.ChangeCost, RemoveCost: r.RemoveCost, Level: levels[r.Level],
		})
	}
	b.addInstalledLinks()
}

func (b *builder) addInstalledLinks() {
	entry := installedPath.Child("links").Index
	for i, l := range b.spec.Installed.Links {
		b.checkWeights(entry(i), l.OSPFWeight, l.ReverseOSPFWeight)
	}
	bundles, conflicts := inventory.Bundles(b.spec.Installed.Links)
	for _, c := range conflicts {
		b.addf(entry(c.Second), "joins the same locations as %s, but %v", entry(c.First), c.Cause)
	}
	for _, l := range bundles {
		path := entry(l.First)
		link := model.InstalledLink{
			Circuits: model.Circuits{Type: b.linkTypes.find(path.Child("type"), l.Type), Count: int(max(l.Count, 1))},
			KeepCost: l.KeepCost, ChangeCost: l.ChangeCost, RemoveCost: l.RemoveCost,
			Weight: int(l.OSPFWeight), ReverseWeight: int(l.ReverseOSPFWeight), WeightChangeCost: l.WeightChangeCost,
		}
		link.A, link.B = b.ends(path, l.From, l.To)
		b.problem.Installed.Links = append(b.problem.Installed.Links, link)
	}
}

// InstalledDesign returns the installed network as a design, for evaluation.
func (l *Loaded) InstalledDesign() (*solver.Design, error) {
	design, err := solver.InstalledDesign(l.Problem)
	if err == nil {
		return design, nil
	}
	// The solver counts bundles, and the user entries.
	bundles, _ := inventory.Bundles(l.Plan.Spec.Installed.Links)
	var f faults
	for line := range strings.SplitSeq(err.Error(), "\n") {
		entry, cause, _ := strings.Cut(line, ": ")
		path, bundle := specPath.Child(entry), 0
		if _, err := fmt.Sscanf(entry, "installed.links[%d]", &bundle); err == nil && bundle < len(bundles) {
			path = installedPath.Child("links").Index(bundles[bundle].First)
		}
		f.addf(path, "%s", cause)
	}
	return nil, f.err()
}
