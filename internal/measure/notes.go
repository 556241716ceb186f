package measure

import (
	"fmt"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// Notes says in a few sentences what was read, and then what was assumed or left out, with what may
// change the result most coming first.
func (s Summary) Notes() []string {
	if s.Files == 0 {
		return nil
	}
	notes := []string{s.overview()}
	if s.Pairs == 0 {
		notes = append(notes, "the measured traffic is zero for all pairs; check the collector, the window and the statistic")
	}
	notes = append(notes, s.assumptions...)
	for _, tally := range s.tallies() {
		if tally.n > 0 {
			notes = append(notes, strings.Replace(tally.note, "%s", count(tally.n, tally.noun), 1))
		}
	}
	if s.UnknownCount > 0 {
		notes = append(notes, s.unknownNote()+" and is left out"+s.suggestion)
	}
	for _, source := range s.Sources {
		if len(source.Labels) > 0 {
			notes = append(notes, fmt.Sprintf("%s: series that differ in %s add up", source.File, strings.Join(source.Labels, ", ")))
		}
		if len(source.Ignored) > 0 {
			notes = append(notes, fmt.Sprintf("%s: ignored %s", source.File, strings.Join(source.Ignored, ", ")))
		}
	}
	return notes
}

func (s Summary) overview() string {
	read := fmt.Sprintf("measured traffic: %s of %s for %s, from %s",
		s.Statistic, count(s.Samples, "sample"), count(s.Pairs, "pair"), count(s.Files, "file"))
	if !s.Newest.IsZero() {
		read += fmt.Sprintf(", %s to %s", s.Oldest.Format(time.RFC3339), s.Newest.Format(time.RFC3339))
	}
	if s.Step > 0 {
		read += fmt.Sprintf(", in %d series with a step of %v", s.Series, s.Step)
	}
	return read
}

// tally is a note that holds if its number is positive.
type tally struct {
	n          int
	noun, note string
}

func (s Summary) tallies() []tally {
	idle, furthest := s.Idle, s.Furthest.Format(time.RFC3339)
	if s.Statistic == v1alpha1.Peak || s.Statistic == v1alpha1.Each {
		idle = 0
	}
	return []tally{
		{s.Successive, "sample", "took %s with repeated names and no time as later in time, not as more traffic; to add them up, set " +
			s.settings.name("repeats") + " to Sum"},
		{s.Conflicting, "sample", "left out %s for which another file has the same series and time with a larger value; " +
			"if the files hold different traffic, give each a column that says whose, such as router"},
		{s.Twins, "measurement", "added %s whose values are exactly those of another of the same pair; if they are copies, name their label in " +
			s.settings.name("replicaLabels")},
		{s.Totals, "pair", "for %s, took series labelled total, sum or all as the sum of the others, and counted the larger of the two"},
		{min(s.Sampled, 1) * s.Unsampled, "sample", "took %s with a sampling rate of 0, or none, as unsampled, though others are sampled; the collector may not have known the rate yet"},
		{s.FutureLeftOut, "sample", "left out %s dated in the future, up to " + furthest},
		{s.Future, "sample", "counted %s dated in the future, up to " + furthest},
		{s.Sampled, "sample", "multiplied %s by the sampling rate; remove its column if the values include it already"},
		{s.Counters, "counter", "took the rates of %s from the differences between readings"},
		{s.Resets, "interval", "left out %s in which a counter was reset"},
		{s.Copies, "measurement", "counted the replicas of %s once"},
		{s.Simultaneous, "file", "added %s without times to others, as measured at the same time"},
		{s.Expired, "sample", "left out %s from before the window"},
		{s.Missing, "sample", "left out %s without a value"},
		{s.Local, "sample", "left out %s within one location"},
		{s.Transit, "sample", "left out %s between two exits; name the location at which such traffic enters"},
		{s.Added, "sample", "added %s to a row with the same names and time"},
		{s.Repeated, "sample", "left out %s as exact repeats"},
		{s.Held, "time", "at %s a series had no sample while another of its pair had, and its nearest stood in"},
		{idle, "interval", "counted a pair as zero in %s for which the flow collector has no record of it"},
	}
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
