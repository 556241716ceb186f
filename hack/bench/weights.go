package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"strings"

	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

// inverseCapacityPercent is the highest utilisation under the weights that routers set by default,
// with the largest link as the reference bandwidth.
func (b *bench) inverseCapacityPercent(ctx context.Context, p plan) (float64, error) {
	made, err := readRepetita(p.file)
	if err != nil {
		return 0, err
	}
	weighByInverseCapacity(&made.Spec)
	made.Spec.MaxWeightChanges = ptr.To[int32](0)
	data, err := marshalled(made, nil)
	if err != nil {
		return 0, err
	}
	command := exec.CommandContext(ctx, b.binary, "solve", "-f", "-", "-o", "json", "-q", "--time-limit", p.limit.String())
	command.Stdin = strings.NewReader(string(data))
	output, err := command.Output()
	if err != nil {
		return 0, fmt.Errorf("weights by inverse capacity: %w", err)
	}
	r, err := result.Parse(output)
	if err != nil {
		return 0, err
	}
	return r.Utilization.Percent, nil
}

func weighByInverseCapacity(spec *v1alpha1.NetworkPlanSpec) {
	capacities, largest := map[string]float64{}, 0.0
	for _, t := range spec.Hardware.LinkTypes {
		capacities[t.Name], _ = rate.Parse(string(t.Capacity))
		largest = max(largest, capacities[t.Name])
	}
	for i := range spec.Installed.Links {
		l := &spec.Installed.Links[i]
		l.OSPFWeight, l.ReverseOSPFWeight = int32(min(math.Round(largest/capacities[l.Type]), model.MaxWeight)), 0
	}
}

func weightsTable(runs []*run) string {
	percent := func(p float64) string { return fmt.Sprintf("%.2f%%", p) }
	var rows [][]string
	for _, r := range runs {
		row := []string{r.plan.name, absent, absent, absent, percent(r.InverseCapacityPercent), absent, absent, absent}
		if r.result != nil && r.result.Utilization != nil {
			u, backbone := r.result.Utilization, r.result.Backbone
			row[1], row[2], row[3] = fmt.Sprint(len(backbone.Nodes)), fmt.Sprint(len(backbone.Links)), percent(u.BeforePercent)
			row[5], row[6], row[7] = percent(u.Percent), percent(u.LowerBoundPercent), fmt.Sprint(len(u.Steps))
		}
		rows = append(rows, append(row, seconds(r.WallSeconds), fmt.Sprintf("%d MiB", r.PeakBytes>>20), verdict(r)))
	}
	return markdown(1, []string{
		"Network", "Routers", "Links", "Installed weights", "Inverse capacity", "netplanner", "Bound", "Links changed", "Time", "Peak memory", "Check",
	}, rows)
}
