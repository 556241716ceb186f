// Package result is the stored form of a design and its proof, in names and not indices.
package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

// FormatVersion rises when a field changes its meaning or goes. New fields leave it as it is.
const FormatVersion = 1

// Result is a design with its costs, loads and proof. Loads are bits per second.
type Result struct {
	// FormatVersion is 0 in a result that another program wrote.
	FormatVersion int `json:"formatVersion,omitempty"`
	// RulesVersion is that of the rules which priced the design and proved the bound. Absent, it is 1.
	RulesVersion int `json:"rulesVersion,omitempty"`
	// Plan is the name of the NetworkPlan.
	Plan       string  `json:"plan,omitempty"`
	Cost       Cost    `json:"cost"`
	LowerBound float64 `json:"lowerBound"`
	// GapPercent is absent while the bound is 0 and the cost is not.
	GapPercent *float64 `json:"gapPercent,omitempty"`
	// Utilization is present under objective: Utilization. GapPercent is then its gap, and LowerBound is 0.
	Utilization *Utilization `json:"utilization,omitempty"`
	// ProvedBy is the version of netplanner that proved LowerBound, where it is known.
	ProvedBy string `json:"provedBy,omitempty"`
	// PartBound holds for one part of a search that was divided as Split says.
	PartBound      float64           `json:"partBound,omitempty"`
	Split          string            `json:"split,omitempty"`
	StopReason     solver.StopReason `json:"stopReason,omitempty"`
	ElapsedSeconds float64           `json:"elapsedSeconds,omitempty"`
	// Faults are the rules that the design breaks. Only netplanner verify reports such a design.
	Faults []Fault `json:"faults,omitempty"`
	// Overloads are the links past their limits under objective: Utilization, where they are no faults.
	Overloads []Fault `json:"overloads,omitempty"`
	// Notes are about the input, and Warnings about risks that a valid design leaves.
	Notes       []string `json:"notes,omitempty"`
	Warnings    []string `json:"warnings,omitempty"`
	Backbone    Backbone `json:"backbone"`
	Aggregation []Site   `json:"aggregation"`
	Access      []Site   `json:"access"`
	Exits       []Exit   `json:"exits,omitempty"`
	Delay       *Delay   `json:"delay,omitempty"`
	// Peak is present if the design carries several matrices.
	Peak *Peak `json:"peak,omitempty"`
	// Failures has every router, link and shared risk, the one that loses most first.
	Failures []Impact `json:"failures,omitempty"`
	// Changes lead from the installed network, if the plan has one, to this design.
	Changes []Change `json:"changes,omitempty"`
	History []Sample `json:"history,omitempty"`
}

// Cost is the cost by kind. Total is the sum of the others.
type Cost struct {
	Total            float64 `json:"total"`
	Routers          float64 `json:"routers"`
	Sites            float64 `json:"sites"`
	BackboneLinks    float64 `json:"backboneLinks"`
	AggregationLinks float64 `json:"aggregationLinks"`
	AccessLinks      float64 `json:"accessLinks"`
	Removals         float64 `json:"removals,omitempty"`
	WeightChanges    float64 `json:"weightChanges,omitempty"`
}

// Backbone is the top level.
type Backbone struct {
	Nodes []Node `json:"nodes"`
	Links []Link `json:"links"`
	// Cutoffs are the single failures that split the backbone.
	Cutoffs []Failure `json:"cutoffs,omitempty"`
}

// Node is a backbone location.
type Node struct {
	Name       string  `json:"name"`
	Router     string  `json:"router"`
	RouterCost float64 `json:"routerCost"`
}

// Link is a backbone link.
type Link struct {
	From string `json:"from"`
	To   string `json:"to"`
	Circuits
	// OSPFWeight applies from From to To. ReverseOSPFWeight is absent where it is the same.
	OSPFWeight        int `json:"ospfWeight"`
	ReverseOSPFWeight int `json:"reverseOspfWeight,omitempty"`
	Use
	// WorstUtilizationPercent is the highest utilisation, intact or after any one failure.
	WorstUtilizationPercent float64 `json:"worstUtilizationPercent"`
	// WorstFailure causes it. It is absent if no failure adds to the load.
	WorstFailure *Failure `json:"worstFailure,omitempty"`
}

// Site is a location below the backbone, with its uplink.
type Site struct {
	Name string `json:"name"`
	// Router is empty at the Access level.
	Router     string  `json:"router,omitempty"`
	RouterCost float64 `json:"routerCost,omitempty"`
	Parent     string  `json:"parent"`
	Circuits
	Use
	// WorstUtilizationPercent and WorstFailure are present if a failure adds to the uplink's load.
	WorstUtilizationPercent float64  `json:"worstUtilizationPercent,omitempty"`
	WorstFailure            *Failure `json:"worstFailure,omitempty"`
	// Backup is the second uplink, if the location has one.
	Backup *Backup `json:"backup,omitempty"`
}

// Backup is the uplink that takes over when the primary does not lead to the backbone.
type Backup struct {
	Parent string `json:"parent"`
	Circuits
	// Use has the load that it takes over from the primary.
	Use
	// WorstUtilizationPercent is the highest utilisation after any one failure, and WorstFailure causes it.
	WorstUtilizationPercent float64  `json:"worstUtilizationPercent,omitempty"`
	WorstFailure            *Failure `json:"worstFailure,omitempty"`
}

// Circuits is the hardware of a link.
type Circuits struct {
	Type  string `json:"type"`
	Count int    `json:"count"`
	// Capacity is that of all circuits together, in each direction.
	Capacity v1alpha1.Rate `json:"capacity,omitempty"`
}

// Use is a link's length, cost and load in the intact network. With several matrices, each load is the highest.
type Use struct {
	Km      float64 `json:"km"`
	DelayMs float64 `json:"delayMs,omitempty"`
	Cost    float64 `json:"cost"`
	// Load runs from From to To, or towards the parent. ReverseLoad runs the other way.
	Load        float64 `json:"load"`
	ReverseLoad float64 `json:"reverseLoad"`
	// UtilizationPercent is that of the busier direction.
	UtilizationPercent float64 `json:"utilizationPercent"`
}

// Failure is the loss of a Node or SharedRisk, which have a name, or of a Link or Uplink, which have ends.
type Failure struct {
	Kind string `json:"kind"`
	Name string `json:"name,omitempty"`
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
}

// String names what fails, as in "link berlin - hamburg". It is empty for a nil failure.
func (f *Failure) String() string {
	switch {
	case f == nil:
		return ""
	case f.Kind == "Link" || f.Kind == "Uplink":
		return strings.ToLower(f.Kind) + " " + Printable(f.From) + " - " + Printable(f.To)
	case f.Kind == "Node":
		return "node " + Printable(f.Name)
	}
	return "shared risk " + Printable(f.Name)
}

// Fault is a broken rule.
type Fault struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

// Sample is the state of the search at one time.
type Sample struct {
	Seconds float64 `json:"seconds"`
	// Cost is absent until there is a design.
	Cost       *float64 `json:"cost,omitempty"`
	LowerBound float64  `json:"lowerBound"`
	// These take the place of cost and bound under objective: Utilization.
	UtilizationPercent      float64 `json:"utilizationPercent,omitempty"`
	UtilizationBoundPercent float64 `json:"utilizationBoundPercent,omitempty"`
}

// SetBound sets the lower bound and the gap. A bound past the cost, by rounding, becomes the cost.
func (r *Result) SetBound(bound float64) {
	r.LowerBound, r.GapPercent = clamp(bound, r.Cost.Total), nil
	if gap := solver.GapPercent(r.Cost.Total, r.LowerBound); !math.IsInf(gap, 0) {
		r.GapPercent = &gap
	}
}

func clamp(bound, cost float64) float64 {
	if !(bound > 0) {
		return 0
	}
	return min(bound, cost)
}

// Parse reads a result in JSON or YAML. The fields of the design are enough.
func Parse(data []byte) (*Result, error) { return Read(textfile.File{Name: "the result", Data: data}) }

// Read is Parse for a file, which errors name.
func Read(file textfile.File) (*Result, error) {
	doc, err := file.Decode(textfile.Verbose)
	if err != nil {
		return nil, err
	}
	data := []byte(doc.Text)
	if !json.Valid(data) {
		if data, err = yaml.YAMLToJSON(data); err != nil {
			return nil, doc.Errorf(0, "is neither JSON nor YAML: %w", err)
		}
	}
	r := &Result{}
	err = json.Unmarshal(data, r)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		err = fmt.Errorf("%s cannot be %s", mismatch.Field, mismatch.Value)
	} else if ok || err == nil && len(r.Backbone.Nodes) == 0 {
		err = errors.New("it has no backbone.nodes; write one with netplanner solve -o json")
	}
	switch {
	case r.FormatVersion > FormatVersion:
		return nil, doc.Errorf(0, "has format version %d, and this netplanner reads up to %d; upgrade it", r.FormatVersion, FormatVersion)
	case err != nil:
		return nil, doc.Errorf(0, "is not a result: %w", err)
	}
	return r, nil
}

// UnmarshalJSON makes a missing count 1.
func (l *Link) UnmarshalJSON(data []byte) error {
	type fields Link
	l.Count = 1
	return json.Unmarshal(data, (*fields)(l))
}

// UnmarshalJSON makes a missing count 1.
func (s *Site) UnmarshalJSON(data []byte) error {
	type fields Site
	s.Count = 1
	return json.Unmarshal(data, (*fields)(s))
}

// UnmarshalJSON makes a missing count 1.
func (b *Backup) UnmarshalJSON(data []byte) error {
	type fields Backup
	b.Count = 1
	return json.Unmarshal(data, (*fields)(b))
}

// Encode writes any value as "json" or "yaml".
func Encode(w io.Writer, value any, format string) error {
	if format == "yaml" {
		data, err := yaml.Marshal(value)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
