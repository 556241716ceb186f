package measure

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// Summary accounts for everything that was read.
type Summary struct {
	Statistic             v1alpha1.Statistic
	Files, Samples, Pairs int
	// Oldest and Newest span the samples in the window. They are zero if none has a time.
	Oldest, Newest time.Time
	// Step is the usual time between samples, or 0.
	Step time.Duration
	// Expired samples are older than the window. Missing ones have no value, and Local ones stay
	// within a location.
	Expired, Missing, Local int
	// Added rows repeat the names and time of another in their file. Successive ones repeat its
	// names and have no time.
	Added, Successive int
	// UnknownPercent is the share of the traffic in the window with an end that is not in the plan.
	UnknownPercent float64
	// UnknownCount counts such ends, and Unknown names the busiest that may be shown.
	UnknownCount int
	Unknown      []string
}

func (s *Summary) countUnknown(strangers []stranger, traffic map[int]float64, all float64) {
	const named = 5
	busiest := slices.SortedFunc(maps.Keys(traffic), func(a, b int) int {
		return cmp.Or(cmp.Compare(traffic[b], traffic[a]), a-b)
	})
	for _, i := range busiest {
		if traffic[i] == 0 {
			break
		}
		s.UnknownCount++
		s.UnknownPercent += 100 * traffic[i] / all
		if i < len(strangers) && strangers[i].revealed && len(s.Unknown) < named {
			s.Unknown = append(s.Unknown, strangers[i].name)
		}
	}
}

// Notes says in a few sentences what was read and what was left out.
func (s Summary) Notes() []string {
	if s.Files == 0 {
		return nil
	}
	read := fmt.Sprintf("measured traffic: %s of %s for %s, from %s",
		s.Statistic, count(s.Samples, "sample"), count(s.Pairs, "pair"), count(s.Files, "file"))
	if !s.Newest.IsZero() {
		read += fmt.Sprintf(", %s to %s", s.Oldest.Format(time.RFC3339), s.Newest.Format(time.RFC3339))
	}
	notes := []string{read}
	for _, left := range []struct {
		n   int
		why string
	}{
		{s.Expired, "left out %s from before the window"},
		{s.Missing, "left out %s without a value"},
		{s.Local, "left out %s within one location"},
		{s.Added, "added %s to a row with the same names and time"},
		{s.Successive, "took %s with repeated names and no time as later in time, not as more traffic"},
	} {
		if left.n > 0 {
			notes = append(notes, fmt.Sprintf(left.why, count(left.n, "sample")))
		}
	}
	if s.UnknownCount > 0 {
		notes = append(notes, s.unknownNote()+" and is left out")
	}
	return notes
}

func (s Summary) unknownNote() string {
	note := fmt.Sprintf("%.3g%% of the measured traffic belongs to %s", s.UnknownPercent, count(s.UnknownCount, "unknown location"))
	if len(s.Unknown) == 0 {
		return note
	}
	var names []string
	for _, name := range s.Unknown {
		names = append(names, textfile.Quote(name))
	}
	if s.UnknownCount > len(names) {
		names = append(names, "…")
	}
	return note + " (" + strings.Join(names, ", ") + ")"
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
