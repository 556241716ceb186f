package inventory

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// Bundle is the circuits of one pair of locations.
type Bundle struct {
	v1alpha1.InstalledLink
	// First is the index of its first entry.
	First int
}

// Conflict is an entry that cannot join the bundle of an earlier one.
type Conflict struct {
	First, Second int
	// Cause says what to write, and repeats nothing of the entries.
	Cause error
}

var (
	errOtherType = errors.New("the types differ, and a link bundles circuits of one type; write one entry, " +
		"with the smaller type and the count of all circuits if they share the load, or else with the circuit in use")
	errOtherWeight = errors.New("the weights differ, so only the circuit with the lower one carries traffic; " +
		"write that one alone, or one entry with a count and the weight that all are to have")
	errTooMany = fmt.Errorf("the count comes to more than %d", MaxCount)
)

// Bundles joins the entries of each pair, in the order of their first. Counts and costs add up.
func Bundles(links []v1alpha1.InstalledLink) (bundles []Bundle, conflicts []Conflict) {
	index := make(map[[2]string]int, len(links))
	for i, link := range links {
		at, repeated := index[Pair(link.From, link.To)]
		if !repeated {
			index[Pair(link.From, link.To)] = len(bundles)
			bundles = append(bundles, Bundle{link, i})
		} else if err := bundles[at].add(link); err != nil {
			conflicts = append(conflicts, Conflict{bundles[at].First, i, err})
		}
	}
	return bundles, conflicts
}

func (b *Bundle) add(link v1alpha1.InstalledLink) error {
	forward, reverse := link.OSPFWeight, cmp.Or(link.ReverseOSPFWeight, link.OSPFWeight)
	if link.From != b.From {
		forward, reverse = reverse, forward
	}
	count := max(b.Count, 1) + max(link.Count, 1)
	switch {
	case link.Type != b.Type:
		return errOtherType
	case count > MaxCount:
		return errTooMany
	case b.OSPFWeight == 0:
		b.OSPFWeight, b.ReverseOSPFWeight = forward, reverse
	case link.OSPFWeight != 0 && (forward != b.OSPFWeight || reverse != cmp.Or(b.ReverseOSPFWeight, b.OSPFWeight)):
		return errOtherWeight
	}
	b.Count = count
	// The largest cost stands for "never", and so does a sum of them.
	b.KeepCost = min(b.KeepCost+link.KeepCost, maxCost)
	b.ChangeCost = min(b.ChangeCost+link.ChangeCost, maxCost)
	b.RemoveCost = min(b.RemoveCost+link.RemoveCost, maxCost)
	b.WeightChangeCost = min(b.WeightChangeCost+link.WeightChangeCost, maxCost)
	return nil
}

// Installed returns one link for each pair, once every row has its type.
func (links *Links) Installed() (installed []v1alpha1.InstalledLink, notes []string, err error) {
	entries := make([]v1alpha1.InstalledLink, len(links.Rows))
	for i, row := range links.Rows {
		entries[i] = row.InstalledLink
	}
	bundles, conflicts := Bundles(entries)
	if len(conflicts) > 0 {
		c := conflicts[0]
		return nil, nil, links.Errorf(links.Rows[c.Second].Line, "joins the same locations as line %d, but %w", links.Rows[c.First].Line, c.Cause)
	}
	for _, b := range bundles {
		if b.ReverseOSPFWeight == b.OSPFWeight {
			b.ReverseOSPFWeight = 0
		}
		installed = append(installed, b.InstalledLink)
	}
	if repeats := len(entries) - len(bundles); repeats > 0 {
		notes = append(notes, fmt.Sprintf("%s: rows that repeat a pair are further circuits of its bundle (rows: %d)", links.Name, repeats))
	}
	return installed, notes, nil
}
