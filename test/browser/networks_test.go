package browser

import (
	"slices"

	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver/model"
)

// feature changes a network of testdesign.New.
type feature func(*model.Problem, *model.Design)

func plain(*model.Problem, *model.Design) {}

// bridges leaves the backbone open to a split.
func bridges(_ *model.Problem, d *model.Design) { d.Links = d.Links[:len(d.Links)-1] }

func backups(p *model.Problem, d *model.Design) {
	testdesign.AddBackups(p, d, 2)
	last := len(d.Sites) - 1
	risk := model.SharedRisk{Name: "street", Links: [][2]int{{1, 2}}}
	for u := last - 4; u <= last; u++ {
		risk.Links = append(risk.Links, [2]int{d.Sites[u].Parent, u})
	}
	p.SharedRisks = append(p.SharedRisks, risk)
}

func exits(p *model.Problem, _ *model.Design) {
	testdesign.AddExit(p, "internet", 0, 2, 4)
	testdesign.AddExit(p, "cloud", 1)
}

func dense(p *model.Problem, _ *model.Design) { testdesign.ListAllPairs(p) }

func times(p *model.Problem, _ *model.Design) { testdesign.AddTimes(p, 3) }

func together(features ...feature) feature {
	return func(p *model.Problem, d *model.Design) {
		for _, add := range features {
			add(p, d)
		}
	}
}

// today has every feature that a provider's network has.
var today = together(testdesign.Tie, backups, exits, dense, times)

// remains returns what is left after a backbone link or node fails, as an intact network that the
// verifier can route. A link that is down loses its place, so kept lists the old indices of the others.
func remains(original *model.Problem, d *model.Design, f model.Failure) (_ *model.Problem, rest *model.Design, kept []int) {
	p, rest := *original, &model.Design{Sites: slices.Clone(d.Sites)}
	dead := make([]bool, len(d.Sites))
	if f.Kind == model.NodeFailure {
		dead[f.Index] = true
	}
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for u := range rest.Sites {
			site := &rest.Sites[u]
			if site.Level != level {
				continue
			}
			if dead[site.Parent] && site.HasBackup() {
				site.Parent, site.Uplink = site.Backup.Parent, site.Backup.Circuits
			}
			dead[u], site.Backup = dead[site.Parent], model.Backup{}
		}
	}
	for i, l := range d.Links {
		if !dead[l.A] && !dead[l.B] && f != (model.Failure{Kind: model.LinkFailure, Index: i}) {
			rest.Links, kept = append(rest.Links, l), append(kept, i)
		}
	}
	p.Traffic, p.FurtherTraffic = without(p.Traffic, dead), nil
	for _, t := range original.FurtherTraffic {
		p.FurtherTraffic = append(p.FurtherTraffic, without(t, dead))
	}
	return &p, rest, kept
}

func without(t model.Traffic, dead []bool) model.Traffic {
	t.Send, t.Receive = slices.Clone(t.Send), slices.Clone(t.Receive)
	for u := range dead {
		if dead[u] {
			t.Send[u], t.Receive[u] = 0, 0
		}
	}
	t.Pairs = slices.DeleteFunc(slices.Clone(t.Pairs), func(d model.Demand) bool { return dead[d.From] || dead[d.To] })
	t.Exits = slices.DeleteFunc(slices.Clone(t.Exits), func(d model.ExitDemand) bool { return dead[d.Location] })
	return t
}
