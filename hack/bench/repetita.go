package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// readRepetita makes a plan that asks for weights from REPETITA's NAME.graph and the NAME.demands,
// or NAME.demands.gz, beside it. Their rates are kbit/s.
func readRepetita(graph string) (*v1alpha1.NetworkPlan, error) {
	demandFile := strings.TrimSuffix(graph, ".graph") + ".demands"
	if !exists(demandFile) {
		demandFile += ".gz"
	}
	arcs, err := repetitaTable(graph, "EDGES", 5)
	if err != nil {
		return nil, err
	}
	demands, err := repetitaTable(demandFile, "DEMANDS", 4)
	if err != nil {
		return nil, err
	}
	spec := v1alpha1.NetworkPlanSpec{
		Objective: v1alpha1.ObjectiveUtilization, CandidateLinks: v1alpha1.CandidateLinks{ListedOnly: true},
		Backbone: v1alpha1.BackboneRules{Survivability: v1alpha1.Connected, Routing: v1alpha1.ECMP, Weights: v1alpha1.PerDirection},
		Hardware: v1alpha1.Hardware{Routers: []v1alpha1.Router{{Name: "router"}}},
	}
	if err := installArcs(&spec, arcs); err != nil {
		return nil, fmt.Errorf("%s: %w", graph, err)
	}
	for _, d := range demands {
		if from, to, kbps := d[0], d[1], d[2]; from != to && kbps > 0 {
			spec.Demands = append(spec.Demands, v1alpha1.Demand{From: nodeName(from), To: nodeName(to), Rate: kilobits(kbps)})
		}
	}
	return &v1alpha1.NetworkPlan{
		TypeMeta:   metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: v1alpha1.Kind},
		ObjectMeta: metav1.ObjectMeta{Name: "repetita"}, Spec: spec,
	}, nil
}

// installArcs takes rows of source, target, weight and capacity.
func installArcs(spec *v1alpha1.NetworkPlanSpec, arcs [][]int) error {
	byEnds, nodes := map[[2]int][]int{}, 0
	for _, arc := range arcs {
		byEnds[[2]int{arc[0], arc[1]}], nodes = arc, max(nodes, arc[0]+1)
	}
	for node := range nodes {
		spec.Locations = append(spec.Locations, v1alpha1.Location{Name: nodeName(node), Levels: []v1alpha1.Level{v1alpha1.LevelBackbone}})
		spec.Installed.Routers = append(spec.Installed.Routers, v1alpha1.InstalledRouter{Location: nodeName(node), Router: "router"})
	}
	for _, arc := range arcs {
		from, to, capacity := arc[0], arc[1], kilobits(arc[3])
		back := byEnds[[2]int{to, from}]
		if back == nil || back[3] != arc[3] || len(byEnds) < len(arcs) {
			return fmt.Errorf("it has parallel links, or the two directions of %d - %d differ in capacity", from, to)
		}
		if from > to {
			continue
		}
		if !slices.ContainsFunc(spec.Hardware.LinkTypes, func(t v1alpha1.LinkType) bool { return t.Capacity == capacity }) {
			spec.Hardware.LinkTypes = append(spec.Hardware.LinkTypes, v1alpha1.LinkType{Name: string(capacity), Capacity: capacity})
		}
		spec.Installed.Links = append(spec.Installed.Links, v1alpha1.InstalledLink{
			From: nodeName(from), To: nodeName(to), Type: string(capacity), OSPFWeight: int32(arc[2]), ReverseOSPFWeight: int32(back[2]),
		})
	}
	return nil
}

// repetitaTable returns the numbers in the rows of a file's last section, without their labels.
func repetitaTable(path, section string, columns int) ([][]int, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	doc, err := textfile.File{Name: path, Data: data}.Decode(textfile.Verbose)
	if err != nil {
		return nil, err
	}
	_, text, found := strings.Cut(doc.Text, section)
	lines := strings.Split(strings.TrimSpace(text), "\n")
	if !found || len(lines) < 3 {
		return nil, fmt.Errorf("%s has no %s", path, section)
	}
	var rows [][]int
	for _, line := range lines[2:] {
		fields := strings.Fields(line)
		row := make([]int, columns-1)
		for i := range row {
			if len(fields) >= columns {
				row[i], err = strconv.Atoi(fields[i+1])
			}
			if len(fields) < columns || err != nil {
				return nil, fmt.Errorf("%s: %q is not a label and %d whole numbers", path, line, len(row))
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func nodeName(node int) string { return "n" + strconv.Itoa(node) }

func kilobits(kbps int) v1alpha1.Rate { return v1alpha1.Rate(strconv.Itoa(kbps) + "k") }
