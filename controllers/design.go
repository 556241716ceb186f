package controllers

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// The schema's limits on the backbone in a status.
const maxStatusNodes, maxStatusLinks = 500, 2000

// setDesign copies to the status what it shows of a result.
func setDesign(s *planStatus, r *result.Result) {
	s.Cost, s.LowerBound, s.GapPercent = new(v1alpha1.Cost(r.Cost)), &r.LowerBound, r.GapPercent
	s.StopReason, s.Summary.BackboneNodes = string(r.StopReason), int32(len(r.Backbone.Nodes))
	s.ProvedBy, s.Utilization, s.WorstFailure, s.WorstLoss = r.ProvedBy, nil, nil, worstLoss(r)
	if u := r.Utilization; u != nil {
		s.Utilization = &v1alpha1.Utilization{
			UtilizationFigures: v1alpha1.UtilizationFigures{Percent: u.Percent, LowerBoundPercent: u.LowerBoundPercent},
			BeforePercent:      u.BeforePercent, Overloaded: len(r.Overloads) > 0,
		}
	}
	if l := r.WorstLink(); l != nil {
		s.WorstFailure = &v1alpha1.WorstFailure{
			LinkLoad: v1alpha1.LinkLoad{From: l.From, To: l.To, UtilizationPercent: l.WorstUtilizationPercent},
			Failure:  l.WorstFailure.String(), Cutoffs: int32(len(r.Backbone.Cutoffs)),
		}
	}
	s.Backbone = &v1alpha1.BackboneDesign{Omitted: len(r.Backbone.Nodes) > maxStatusNodes || len(r.Backbone.Links) > maxStatusLinks}
	if s.Backbone.Omitted {
		return
	}
	for _, n := range r.Backbone.Nodes {
		s.Backbone.Nodes = append(s.Backbone.Nodes, v1alpha1.BackboneNode{Name: n.Name, Router: n.Router})
	}
	for _, l := range r.Backbone.Links {
		s.Backbone.Links = append(s.Backbone.Links, v1alpha1.BackboneLink{
			From: l.From, To: l.To, Type: l.Type, Count: int32(l.Count), Capacity: l.Capacity,
			OSPFWeight: int32(l.OSPFWeight), ReverseOSPFWeight: int32(l.ReverseOSPFWeight), UtilizationPercent: l.UtilizationPercent,
		})
	}
}

func worstLoss(r *result.Result) *v1alpha1.WorstLoss {
	impact := r.WorstLoss()
	switch {
	case impact == nil:
		return nil
	case impact.LostTrafficPercent == 0 && len(impact.CutOff) == 0:
		return &v1alpha1.WorstLoss{}
	}
	return &v1alpha1.WorstLoss{Failure: impact.String(), LostTrafficPercent: impact.LostTrafficPercent, LocationsCutOff: int32(len(impact.CutOff))}
}

// designNotes takes a result whose notes do not yet include those on its input.
func designNotes(r *result.Result) []string {
	notes := slices.Concat(r.Notes, r.Warnings)
	if r.Utilization != nil && r.Utilization.HardwareNeeded != nil {
		notes = append(notes, r.Utilization.HardwareNeeded.Message)
	}
	return capLines(notes)
}

// resultFromStatus returns the backbone that a status shows, or nil.
func resultFromStatus(s *planStatus) *result.Result {
	if s.Cost == nil || s.Backbone == nil || len(s.Backbone.Nodes) == 0 {
		return nil
	}
	r := &result.Result{Cost: result.Cost(*s.Cost)}
	for _, n := range s.Backbone.Nodes {
		r.Backbone.Nodes = append(r.Backbone.Nodes, result.Node{Name: n.Name, Router: n.Router})
	}
	for _, l := range s.Backbone.Links {
		r.Backbone.Links = append(r.Backbone.Links, result.Link{
			From: l.From, To: l.To, OSPFWeight: int(l.OSPFWeight), ReverseOSPFWeight: int(l.ReverseOSPFWeight),
			Circuits: result.Circuits{Type: l.Type, Count: int(l.Count), Capacity: l.Capacity},
		})
	}
	return r
}

// setSummary fills the columns. A running search never lends its figures to a published design.
func setSummary(s *planStatus, reason string) {
	var progress *v1alpha1.Progress
	if s.Job != nil {
		progress = s.Job.Progress
	}
	switch {
	case s.Cost != nil:
		s.Summary = v1alpha1.Summary{BackboneNodes: s.Summary.BackboneNodes, Cost: result.Money(s.Cost.Total), Gap: publishedGap(s)}
		if s.Utilization != nil {
			s.Summary.Utilization = formatPercent(s.Utilization.Percent)
		}
	case progress != nil:
		s.Summary = v1alpha1.Summary{BackboneNodes: progress.BackboneNodes, Cost: result.Money(progress.Cost), Gap: progressGap(progress)}
		if progress.Utilization != nil {
			s.Summary.Utilization = formatPercent(progress.Utilization.Percent)
		}
	default:
		s.Summary = v1alpha1.Summary{}
	}
	s.Summary.State = reason
	if reason == reasonSolving && progress != nil && s.Cost != nil {
		s.Summary.State += ": " + describeProgress(progress)
	}
}

func formatPercent(percent float64) string { return fmt.Sprintf("%.1f%%", percent) }

func publishedGap(s *planStatus) string { return result.Gap(ptr.Deref(s.GapPercent, math.Inf(1))) }

func progressGap(p *v1alpha1.Progress) string {
	if u := p.Utilization; u != nil {
		return result.Gap(solver.GapPercent(u.Percent, u.LowerBoundPercent))
	}
	return result.Gap(solver.GapPercent(p.Cost, p.LowerBound))
}

func describeProgress(p *v1alpha1.Progress) string {
	figure := result.Money(p.Cost)
	if p.Utilization != nil {
		figure = formatPercent(p.Utilization.Percent)
	}
	return fmt.Sprintf("%s, gap %s", figure, progressGap(p))
}

// describeDesign is the message of a plan at rest.
func describeDesign(s *planStatus) string {
	proof := "with no gap proven"
	if s.GapPercent != nil {
		proof = "with a proven gap of " + publishedGap(s)
	}
	message := fmt.Sprintf("The design costs %s, %s.", result.Money(ptr.Deref(s.Cost, v1alpha1.Cost{}).Total), proof)
	if u := s.Utilization; u != nil {
		message = fmt.Sprintf("The weights take the worst utilisation from %s to %s, %s.", formatPercent(u.BeforePercent), formatPercent(u.Percent), proof)
	}
	for _, note := range s.Notes {
		message += " Note: " + strings.TrimSuffix(note, ".") + "."
	}
	return message
}
