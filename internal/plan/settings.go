package plan

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

// Settings are the parts of a spec that steer solving and re-planning, parsed and with defaults.
type Settings struct {
	// Options has Method, TargetGapPercent, Seed and MinSavingsPercent.
	Options               solver.Options
	TimeLimit             time.Duration
	Workers               int
	Resources             corev1.ResourceRequirements
	Debounce, MinInterval time.Duration
	ThresholdPercent      float64
	// StaleAfter is nil unless the plan sets it.
	StaleAfter *time.Duration
}

// ReadSettings parses spec.solver and spec.replan, and checks the settings of the measurements.
func ReadSettings(spec *v1alpha1.NetworkPlanSpec) (Settings, error) {
	var f faults
	solve, replan := specPath.Child("solver"), specPath.Child("replan")
	s := Settings{
		Options: solver.Options{
			Method:            cmp.Or(solver.Method(spec.Solver.Method), solver.BranchAndCut),
			TargetGapPercent:  ptr.Deref(spec.Solver.TargetGapPercent, 0.1),
			Seed:              ptr.Deref(spec.Solver.Seed, 1),
			MinSavingsPercent: ptr.Deref(spec.Replan.MinSavingsPercent, 1),
		},
		TimeLimit:        f.positiveDuration(solve.Child("timeLimit"), spec.Solver.TimeLimit, 5*time.Minute),
		Workers:          int(max(spec.Solver.Workers, 1)),
		Resources:        f.resources(solve.Child("resources"), spec.Solver.Resources),
		Debounce:         f.duration(replan.Child("debounce"), spec.Replan.Debounce, 30*time.Second),
		MinInterval:      f.duration(replan.Child("minInterval"), spec.Replan.MinInterval, 10*time.Minute),
		ThresholdPercent: ptr.Deref(spec.Replan.ThresholdPercent, 5),
	}
	if m := spec.Traffic.Measurements; m != nil && m.StaleAfter != "" {
		s.StaleAfter = new(f.duration(measurementsPath.Child("staleAfter"), m.StaleAfter, 0))
	}
	f.measurements(spec)
	return s, f.err()
}

// NewCollector returns a reader of measurements for a spec whose locations are resolved.
func NewCollector(spec *v1alpha1.NetworkPlanSpec, echo textfile.Echo) (*measure.Collector, error) {
	spec, _ = JoinNamesakes(spec)
	var f faults
	settings := f.measurements(spec)
	f.locationNames(spec.Locations)
	if err := f.err(); err != nil {
		return nil, err
	}
	settings.Echo = echo
	for _, exit := range spec.Exits {
		settings.Exits = append(settings.Exits, exit.Name)
	}
	return measure.NewCollector(spec.Locations, settings)
}

func (f *faults) measurements(spec *v1alpha1.NetworkPlanSpec) measure.Settings {
	m := ptr.Deref(spec.Traffic.Measurements, v1alpha1.Measurements{})
	if _, err := metav1.LabelSelectorAsSelector(m.Selector); err != nil {
		f.addf(measurementsPath.Child("selector"), "%.300s", err)
	}
	f.encoding(measurementsPath.Child("encoding"), m.Encoding)
	return measure.Settings{
		Statistic: cmp.Or(m.Statistic, v1alpha1.Peak),
		Window:    f.duration(measurementsPath.Child("window"), m.Window, 0),
		Interval:  f.positiveDuration(measurementsPath.Child("interval"), m.Interval, 0),
		Unit:      m.Unit, FromLabel: m.FromLabel, ToLabel: m.ToLabel,
		DecimalSeparator: m.DecimalSeparator, DateOrder: m.DateOrder,
		MaxUnknownPercent: ptr.Deref(m.MaxUnknownPercent, 5),
		Repeats:           m.Repeats, Counters: m.Counters, ReplicaLabels: m.ReplicaLabels, AllowPartial: m.AllowPartial, Encoding: m.Encoding,
	}
}

func (f *faults) encoding(path *field.Path, name string) {
	if _, err := textfile.FindEncoding(name); name != "" && err != nil {
		f.addf(path, "%v", err)
	}
}

var daysAndWeeks = regexp.MustCompile(`[0-9.]+[dw]`)

// ParseDuration reads a duration as Go does, and also days and weeks, as in 7d.
func ParseDuration(text string) (time.Duration, error) {
	// Durations are added to each other and to dates, which must not overflow.
	const longest = math.MaxInt64 / 4
	inHours := daysAndWeeks.ReplaceAllStringFunc(text, func(part string) string {
		n, err := strconv.ParseFloat(part[:len(part)-1], 64)
		if err != nil {
			return part
		}
		return strconv.FormatFloat(n*map[byte]float64{'d': 24, 'w': 168}[part[len(part)-1]], 'f', -1, 64) + "h"
	})
	d, err := time.ParseDuration(inHours)
	if err != nil || d < 0 || d > longest {
		return 0, fmt.Errorf("%s is not a duration such as 30s, 1h30m or 7d, of up to 70 years", textfile.Quote(text))
	}
	return d, nil
}

func (f *faults) duration(path *field.Path, text v1alpha1.Duration, fallback time.Duration) time.Duration {
	if text == "" {
		return fallback
	}
	d, err := ParseDuration(string(text))
	if err != nil {
		f.addf(path, "%v", err)
		return time.Second
	}
	return d
}

func (f *faults) positiveDuration(path *field.Path, text v1alpha1.Duration, fallback time.Duration) time.Duration {
	d := f.duration(path, text, fallback)
	if text != "" && d == 0 {
		f.addf(path, "must be longer than 0")
	}
	return d
}

func (f *faults) resources(path *field.Path, r v1alpha1.Resources) corev1.ResourceRequirements {
	out := corev1.ResourceRequirements{
		Requests: f.quantities(path.Child("requests"), r.Requests),
		Limits:   f.quantities(path.Child("limits"), r.Limits),
	}
	for _, name := range slices.Sorted(maps.Keys(out.Limits)) {
		if request, limit := out.Requests[name], out.Limits[name]; request.Cmp(limit) > 0 {
			f.addf(path.Child("requests").Key(string(name)), "%s is above the limit of %s", &request, &limit)
		}
	}
	return out
}

func (f *faults) quantities(path *field.Path, texts map[corev1.ResourceName]v1alpha1.Quantity) corev1.ResourceList {
	if len(texts) == 0 {
		return nil
	}
	list := corev1.ResourceList{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		quantity, err := resource.ParseQuantity(string(texts[name]))
		if err != nil || quantity.Sign() < 0 {
			f.addf(path.Key(string(name)), "%s is not a quantity such as 2, 500m or 1Gi", textfile.Quote(string(texts[name])))
		}
		list[name] = quantity
	}
	return list
}
