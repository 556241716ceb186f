package verify

import "github.com/netplanner/netplanner/solver/model"

// checkAsInstalled holds a design that may change weights alone against the installed network.
func (a *audit) checkAsInstalled() {
	const why = "; objective: Utilization changes weights alone"
	routers := make(map[int]int, len(a.p.Installed.Routers))
	for _, r := range a.p.Installed.Routers {
		routers[r.Location] = r.Router
	}
	for u, site := range a.d.Sites {
		if router, has := routers[u]; has && router != site.Router || !has && site.Router != model.None {
			a.fault(model.NotAllowed, "the router at %s is not as installed%s", a.name(u), why)
		}
	}
	// position is one more than a link's place in the installed list.
	position := make(map[pair]int, len(a.p.Installed.Links))
	for i, l := range a.p.Installed.Links {
		position[pairOf(l.A, l.B)] = i + 1
	}
	kept := make([]bool, len(a.p.Installed.Links)+1)
	for l := range a.builtLinks {
		at := position[pairOf(l.lower, l.upper)]
		kept[at] = true
		if at == 0 || a.p.Installed.Links[at-1].Circuits != *l.circuits {
			a.fault(model.NotAllowed, "%s is not as installed%s", a.linkName(l.lower, l.upper), why)
		}
	}
	for i, l := range a.p.Installed.Links {
		if !kept[i+1] {
			a.fault(model.NotAllowed, "the installed %s is gone%s", a.linkName(l.A, l.B), why)
		}
	}
	for u, site := range a.d.Sites {
		if !site.HasBackup() {
			continue
		}
		if backup := position[pairOf(u, site.Backup.Parent)]; backup != 0 && backup < position[pairOf(u, site.Parent)] {
			a.fault(model.NotAllowed, "%s swaps its primary and its backup%s", a.name(u), why)
		}
	}
}
