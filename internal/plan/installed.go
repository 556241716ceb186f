package plan

import (
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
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
	seen := listedPairs{}
	for i, l := range b.spec.Installed.Links {
		path := installedPath.Child("links").Index(i)
		link := model.InstalledLink{
			Circuits: model.Circuits{Type: b.linkTypes.find(path.Child("type"), l.Type), Count: int(max(l.Count, 1))},
			KeepCost: l.KeepCost, ChangeCost: l.ChangeCost, RemoveCost: l.RemoveCost,
			Weight: int(l.OSPFWeight), ReverseWeight: int(l.ReverseOSPFWeight), WeightChangeCost: l.WeightChangeCost,
		}
		b.checkWeights(path, l.OSPFWeight, l.ReverseOSPFWeight)
		link.A, link.B = b.endsOnce(seen, path, l.From, l.To)
		installed.Links = append(installed.Links, link)
	}
}

// InstalledDesign returns the installed network as a design, for evaluation.
func (l *Loaded) InstalledDesign() (*solver.Design, error) {
	design, err := solver.InstalledDesign(l.Problem)
	if err == nil {
		return design, nil
	}
	var f faults
	for line := range strings.SplitSeq(err.Error(), "\n") {
		entry, cause, _ := strings.Cut(line, ": ")
		f.addf(specPath.Child(entry), "%s", cause)
	}
	return nil, f.err()
}
