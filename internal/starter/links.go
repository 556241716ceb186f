package starter

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/suggest"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/topology"
)

// SpecWithLinks is Spec for sites that have a network already: the sheet of links becomes
// spec.installed, with the routers, levels and weights that it takes to evaluate it.
func SpecWithLinks(sites []v1alpha1.Location, links textfile.File, options plan.SiteOptions) (v1alpha1.NetworkPlanSpec, []string, error) {
	sheet, err := readLinks(sites, links, options)
	if err != nil {
		return v1alpha1.NetworkPlanSpec{}, nil, err
	}
	h := newHierarchy(slices.Clone(sites), sheet.Rows)
	spec, _, notes := baseSpec(h.sites)
	in := installer{spec: &spec, sheet: sheet, hierarchy: h, notes: slices.Concat(notes, sheet.Notes, h.notes)}
	if err := in.addLinks(); err != nil {
		return spec, nil, err
	}
	in.addRouters()
	in.addWeights()
	in.addLengths()
	in.notes = append(in.notes, assumeLengths(&spec, in.isInstalled)...)
	in.fitRules()
	return spec, append(in.notes, "what is installed costs nothing to keep unless it has a keepCost; give leased circuits their rent there"), nil
}

// readLinks knows the sites by their names and aliases, in any case.
func readLinks(sites []v1alpha1.Location, file textfile.File, options plan.SiteOptions) (*inventory.Links, error) {
	doc, err := file.Decode(textfile.Verbose)
	if err != nil {
		return nil, err
	}
	sheet, err := inventory.ReadLinks(doc, inventory.Options{
		Unit: string(options.Unit), UnitSetting: options.UnitSetting, EncodingSetting: "--encoding",
		DecimalSeparator: string(options.DecimalSeparator), DecimalSetting: options.DecimalSetting,
	})
	if err != nil {
		return nil, err
	}
	exact, folded := map[string]string{}, map[string][]string{}
	for _, site := range sites {
		for _, name := range append([]string{site.Name}, site.Aliases...) {
			exact[name] = site.Name
			folded[fold(name)] = append(folded[fold(name)], site.Name)
		}
	}
	for i := range sheet.Rows {
		row := &sheet.Rows[i]
		for _, end := range []*string{&row.From, &row.To} {
			switch alike := folded[fold(*end)]; {
			case exact[*end] != "":
				*end = exact[*end]
			case len(alike) == 1:
				*end = alike[0]
			default:
				return nil, sheet.Errorf(row.Line, "%s is not in the list of sites%s", doc.Quote(*end), suggest.DidYouMean(*end, maps.Keys(exact)))
			}
		}
		if row.From == row.To {
			return nil, sheet.Errorf(row.Line, "%s is at both ends of the link", doc.Quote(row.From))
		}
	}
	return sheet, nil
}

// fold also makes one of the two ways in which Unicode spells a letter with an accent.
func fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// installer adds a network in service to a starter plan.
type installer struct {
	spec  *v1alpha1.NetworkPlanSpec
	sheet *inventory.Links
	*hierarchy
	notes []string
}

func (in *installer) notef(format string, args ...any) {
	in.notes = append(in.notes, fmt.Sprintf(format, args...))
}

func (in *installer) isInstalled(l v1alpha1.Link) bool {
	return slices.Contains(in.neighbours[in.index[l.From]], in.index[l.To])
}

func capacityOf(t v1alpha1.LinkType) float64 {
	bps, _ := rate.Parse(string(t.Capacity))
	return bps
}

func (in *installer) linkType(name string) *v1alpha1.LinkType {
	types := in.spec.Hardware.LinkTypes
	if i := slices.IndexFunc(types, func(t v1alpha1.LinkType) bool { return t.Name == name }); i >= 0 {
		return &types[i]
	}
	return nil
}

func (in *installer) addLinks() error {
	examples := slices.Clone(in.spec.Hardware.LinkTypes)
	for i := range in.sheet.Rows {
		if err := in.chooseType(&in.sheet.Rows[i], examples); err != nil {
			return err
		}
	}
	links, notes, err := in.sheet.Installed()
	for _, link := range links {
		t := in.linkType(link.Type)
		t.MaxParallel = max(t.MaxParallel, link.Count)
	}
	in.spec.Installed.Links, in.notes = links, append(in.notes, notes...)
	return err
}

// chooseType gives a row a link type. A new one has the prices of the next larger example, so that
// no design buys it for nothing.
func (in *installer) chooseType(row *inventory.Link, examples []v1alpha1.LinkType) error {
	if known := in.linkType(row.Type); known != nil && row.Capacity == 0 {
		return nil
	}
	if named, known := rate.OfCircuit(row.Type); row.Capacity == 0 && known && !named.Vague {
		row.Capacity = named.Bps * float64(named.Count)
	}
	if row.Capacity == 0 {
		return in.sheet.Errorf(row.Line, "the link has no capacity; add a column capacity, with rates such as 10G")
	}
	capacity := rate.Format(row.Capacity)
	larger := slices.IndexFunc(examples, func(t v1alpha1.LinkType) bool { return capacityOf(t) >= row.Capacity })
	if larger < 0 {
		larger = len(examples) - 1
	}
	example := examples[larger]
	if row.Type == "" && capacityOf(example) == row.Capacity {
		row.Type = example.Name
	}
	row.Type = cmp.Or(row.Type, capacity)
	// A type such as "wavelength" comes in several capacities.
	if known := in.linkType(row.Type); known != nil && rate.Format(capacityOf(*known)) != capacity {
		row.Type += " " + capacity
	}
	if in.linkType(row.Type) == nil {
		example.FixedCost *= math.Ceil(row.Capacity / capacityOf(example))
		example.Name, example.Capacity, example.Levels = row.Type, v1alpha1.Rate(capacity), nil
		in.spec.Hardware.LinkTypes = append(in.spec.Hardware.LinkTypes, example)
	}
	return nil
}

func (in *installer) addRouters() {
	for u, site := range in.sites {
		if in.rank[u] == access {
			continue
		}
		level := levelOfRank[in.rank[u]]
		i := slices.IndexFunc(in.spec.Hardware.Routers, func(r v1alpha1.Router) bool {
			serves := slices.Contains(r.Levels, level) || len(r.Levels) == 0 && in.rank[u] == backbone
			return serves && (site.Routers == nil || slices.Contains(site.Routers, r.Name))
		})
		router := v1alpha1.InstalledRouter{Location: site.Name, Router: in.spec.Hardware.Routers[max(i, 0)].Name}
		if in.rank[u] == aggregation {
			router.Level = level
		}
		in.spec.Installed.Routers = append(in.spec.Installed.Routers, router)
	}
	in.notef("%d sites are assumed to have a router, of the first model that fits there", len(in.spec.Installed.Routers))
}

// addWeights gives backbone links without a weight one by their capacity, in line with the stated ones.
func (in *installer) addWeights() {
	var lacking []*v1alpha1.InstalledLink
	var capacities, references []float64
	for i := range in.spec.Installed.Links {
		link := &in.spec.Installed.Links[i]
		capacity := capacityOf(*in.linkType(link.Type)) * float64(max(link.Count, 1))
		switch {
		case min(in.rank[in.index[link.From]], in.rank[in.index[link.To]]) < backbone:
			link.OSPFWeight, link.ReverseOSPFWeight = 0, 0
		case link.OSPFWeight == 0:
			lacking, capacities = append(lacking, link), append(capacities, capacity)
		default:
			references = append(references, capacity*float64(link.OSPFWeight))
		}
		if link.ReverseOSPFWeight != 0 {
			in.spec.Backbone.Weights = v1alpha1.PerDirection
		}
	}
	if len(lacking) == 0 {
		return
	}
	reference := topology.ReferenceFor(capacities)
	if len(references) > 0 {
		slices.Sort(references)
		reference = topology.Reference(references[len(references)/2])
	}
	for i, link := range lacking {
		link.OSPFWeight = int32(reference.Weight(capacities[i]))
	}
	in.notef("%d backbone links have no ospfWeight, so each one's is assumed to be %s divided by its capacity", len(lacking), rate.Human(float64(reference)))
}

// addLengths also drops the links that were listed only to reach sites that are connected already.
func (in *installer) addLengths() {
	listed := slices.DeleteFunc(in.spec.Links, func(l v1alpha1.Link) bool {
		from, to := in.index[l.From], in.index[l.To]
		return in.sites[from].Parent != l.To && len(in.neighbours[from]) > 0 && len(in.neighbours[to]) > 0
	})
	in.spec.Links = in.sheet.Lengths(listed)
	var unknown []string
	for _, row := range in.sheet.Rows {
		if row.Km == nil && (in.sites[in.index[row.From]].Latitude == nil || in.sites[in.index[row.To]].Latitude == nil) {
			unknown = append(unknown, row.From+" - "+row.To)
		}
	}
	if len(unknown) > 0 {
		in.notef("links with no km and an end without coordinates count as 0 km: %s", inventory.Some(unknown))
	}
}

// fitRules asks for no more than the installed network has, so that verify shows its loads and
// not the rules that it was never built for.
func (in *installer) fitRules() {
	spec := in.spec
	spec.Backbone.Routing = v1alpha1.ECMP
	spec.Backbone.Survivability = v1alpha1.Connected
	if in.isBiconnected() {
		spec.Backbone.Survivability = v1alpha1.Biconnected
	}
	spec.Access.Uplinks, spec.Aggregation.Uplinks = 0, 0
	for u := range spec.Locations {
		if len(in.above(u)) == 2 {
			spec.Locations[u].Uplinks = 2
		}
	}
	in.notef("routing is ECMP, and survivability (%s) and uplinks are those of the installed network; raise them to design for more", spec.Backbone.Survivability)
}
