package cli

import (
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// checkedDesign is a design that the verifier has just evaluated. Its result lists its faults.
type checkedDesign struct {
	export.Network
	Result *result.Result
	Loaded *plan.Loaded
}

// checkDesign trusts only the design in a result. Without a result it takes the installed network.
func checkDesign(cmd *cobra.Command, loaded *plan.Loaded, claimed *result.Result) (*checkedDesign, error) {
	c := &checkedDesign{Network: export.Network{Problem: loaded.Problem}, Loaded: loaded}
	note, err := c.findDesign(claimed)
	if err != nil {
		return nil, invalid(err)
	}
	notes := slices.Clip(loaded.Notes)
	if note != "" {
		printMessage(cmd.ErrOrStderr(), "note", note)
		notes = append(notes, note)
	}
	c.Evaluation, err = solver.AnalyzeFailuresContext(cmd.Context(), c.Problem, c.Design, showShareDone(cmd.ErrOrStderr(), "analysing failures"))
	if err != nil {
		return nil, err
	}
	c.Result = result.Describe(c.Problem, c.Design, c.Evaluation)
	c.Result.Plan, c.Result.Notes = loaded.Plan.Name, notes
	if claimed != nil && !isMalformed(c.Result) {
		c.Result.Faults = append(c.Result.Faults, claimed.FalseClaims(c.Result.Cost.Total)...)
		// Unlike a cost, a utilisation is no false claim where the traffic is another.
		if sameLoads(claimed, c.Result) {
			c.Result.Faults = append(c.Result.Faults, claimed.FalseUtilization(c.Result)...)
		}
	}
	return c, nil
}

func (c *checkedDesign) findDesign(claimed *result.Result) (note string, err error) {
	if claimed != nil {
		c.Design, err = claimed.Design(c.Problem)
		return claimed.Migrate(c.Problem), err
	}
	if c.Design, err = c.Loaded.InstalledDesign(); err != nil {
		return "", err
	}
	return c.allowInstalledBackups(), nil
}

// allowInstalledBackups judges a second uplink that is in service as one, even where the plan does
// not ask for it.
func (c *checkedDesign) allowInstalledBackups() (note string) {
	p, first, count := *c.Problem, "", 0
	p.Locations = slices.Clone(p.Locations)
	for u, site := range c.Design.Sites {
		if site.HasBackup() && p.UplinkCount(u, site.Level) == 1 {
			p.Locations[u].Uplinks = 2
			count++
			if count == 1 {
				first = p.Locations[u].Name
			}
		}
	}
	if count == 0 {
		return ""
	}
	c.Problem = &p
	if count > 1 {
		first += fmt.Sprintf(" and %d more", count-1)
	}
	return fmt.Sprintf("the second uplink installed at %s is checked as a backup; the plan does not say uplinks: 2 there, so a solve would retire it", first)
}

// adoptProof takes over a result's bound, and reports whether it did. A bound proves nothing about
// other traffic.
func (c *checkedDesign) adoptProof(claimed *result.Result) bool {
	if !sameLoads(claimed, c.Result) {
		return false
	}
	r := c.Result
	r.SetBound(claimed.LowerBound)
	r.AdoptUtilization(claimed)
	r.History, r.StopReason, r.ElapsedSeconds, r.ProvedBy = claimed.History, claimed.StopReason, claimed.ElapsedSeconds, claimed.ProvedBy
	return true
}

// sameLoads reports whether a result was solved for the present traffic, as far as it tells.
func sameLoads(claimed, actual *result.Result) bool {
	total := func(r *result.Result) (sum float64) {
		for _, l := range r.Backbone.Links {
			sum += l.Load + l.ReverseLoad
		}
		for _, s := range slices.Concat(r.Aggregation, r.Access) {
			sum += s.Load + s.ReverseLoad
		}
		return sum
	}
	// Each load is stored as a whole number.
	rounding := float64(len(actual.Backbone.Links) + len(actual.Aggregation) + len(actual.Access))
	return claimed.FormatVersion == 0 || math.Abs(total(claimed)-total(actual)) <= rounding+1e-6*total(actual)
}
