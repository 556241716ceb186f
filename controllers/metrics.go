package controllers

import (
	"github.com/prometheus/client_golang/prometheus"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// figures are the gauges that a status gives. One whose value is nil is not served.
var figures = []struct {
	name, help string
	value      func(*planStatus) *float64
}{
	{"cost", "Cost of the published design.", func(s *planStatus) *float64 {
		return within(s.Cost, func(c *v1alpha1.Cost) *float64 { return &c.Total })
	}},
	{"lower_bound", "Cost that no valid design can beat.", func(s *planStatus) *float64 { return s.LowerBound }},
	{"gap_percent", "Proven gap of the published design.", func(s *planStatus) *float64 { return s.GapPercent }},
	{"worst_utilization_percent", "Utilisation of the busiest link on the current traffic.", func(s *planStatus) *float64 {
		return within(s.Traffic, func(t *v1alpha1.TrafficStatus) *float64 {
			return within(t.WorstLink, func(l *v1alpha1.LinkLoad) *float64 { return &l.UtilizationPercent })
		})
	}},
	{"worst_failure_utilization_percent", "Utilisation of the busiest backbone link after the worst single failure.", func(s *planStatus) *float64 {
		return within(s.WorstFailure, func(f *v1alpha1.WorstFailure) *float64 { return &f.UtilizationPercent })
	}},
	{"worst_failure_loss_percent", "Share of the traffic that the worst single failure loses.", func(s *planStatus) *float64 {
		return within(s.WorstLoss, func(l *v1alpha1.WorstLoss) *float64 { return &l.LostTrafficPercent })
	}},
	{"utilization_percent", "Utilisation that the published weights reach, under objective Utilization.", func(s *planStatus) *float64 {
		return within(s.Utilization, func(u *v1alpha1.Utilization) *float64 { return &u.Percent })
	}},
	{"utilization_lower_bound_percent", "Utilisation that no weights can beat, under objective Utilization.", func(s *planStatus) *float64 {
		return within(s.Utilization, func(u *v1alpha1.Utilization) *float64 { return &u.LowerBoundPercent })
	}},
	{"last_measurement_timestamp_seconds", "Time of the newest measurement, in seconds since 1970.", func(s *planStatus) *float64 {
		return within(s.Traffic, func(t *v1alpha1.TrafficStatus) *float64 {
			return within(t.LastMeasuredAt, func(at *metav1.Time) *float64 { return new(float64(at.Unix())) })
		})
	}},
	{"drift_percent", "Drift of the measured traffic from that planned for.", func(s *planStatus) *float64 {
		return within(s.Traffic, func(t *v1alpha1.TrafficStatus) *float64 { return &t.DriftPercent })
	}},
	{"solve_seconds", "Time that the published design took to solve.", func(s *planStatus) *float64 {
		if len(s.History) == 0 {
			return nil
		}
		return &s.History[0].SolveSeconds
	}},
}

func within[T any](part *T, value func(*T) *float64) *float64 {
	if part == nil {
		return nil
	}
	return value(part)
}

// planMetrics is a prometheus.Collector with series for each plan that exists.
type planMetrics struct {
	// figures follows the variable of that name.
	figures    []*prometheus.GaugeVec
	conditions *prometheus.GaugeVec
	jobs       *prometheus.CounterVec
	all        []*prometheus.MetricVec
}

func newPlanMetrics() *planMetrics {
	const prefix = "netplanner_plan_"
	m := &planMetrics{}
	gauge := func(name, help string, labels ...string) *prometheus.GaugeVec {
		g := prometheus.NewGaugeVec(prometheus.GaugeOpts{Name: prefix + name, Help: help}, append([]string{"namespace", "plan"}, labels...))
		m.all = append(m.all, g.MetricVec)
		return g
	}
	for _, f := range figures {
		m.figures = append(m.figures, gauge(f.name, f.help))
	}
	m.conditions = gauge("condition", "1 if the condition is True, or else 0.", "type")
	m.jobs = prometheus.NewCounterVec(prometheus.CounterOpts{Name: prefix + "jobs_total", Help: "Solver Jobs that ended."}, []string{"namespace", "plan", "outcome"})
	m.all = append(m.all, m.jobs.MetricVec)
	return m
}

func (m *planMetrics) Describe(descriptions chan<- *prometheus.Desc) {
	for _, vector := range m.all {
		vector.Describe(descriptions)
	}
}

func (m *planMetrics) Collect(series chan<- prometheus.Metric) {
	for _, vector := range m.all {
		vector.Collect(series)
	}
}

func (m *planMetrics) set(plan client.ObjectKey, s *planStatus) {
	for i, f := range figures {
		if value := f.value(s); value != nil {
			m.figures[i].WithLabelValues(plan.Namespace, plan.Name).Set(*value)
		} else {
			m.figures[i].DeleteLabelValues(plan.Namespace, plan.Name)
		}
	}
	if meta.FindStatusCondition(s.Conditions, v1alpha1.ConditionMeasurementsStale) == nil {
		m.conditions.DeleteLabelValues(plan.Namespace, plan.Name, v1alpha1.ConditionMeasurementsStale)
	}
	for _, c := range s.Conditions {
		value := 0.0
		if c.Status == metav1.ConditionTrue {
			value = 1
		}
		m.conditions.WithLabelValues(plan.Namespace, plan.Name, c.Type).Set(value)
	}
}

func (m *planMetrics) countJob(plan client.ObjectKey, outcome string) {
	m.jobs.WithLabelValues(plan.Namespace, plan.Name, outcome).Inc()
}

func (m *planMetrics) forget(plan client.ObjectKey) {
	for _, vector := range m.all {
		vector.DeletePartialMatch(prometheus.Labels{"namespace": plan.Namespace, "plan": plan.Name})
	}
}
