package measure

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/suggest"
	"github.com/netplanner/netplanner/internal/textfile"
)

// Summary accounts for everything that was read.
type Summary struct {
	Statistic                     v1alpha1.Statistic
	Files, Series, Samples, Pairs int
	// Sources has one entry for all the files that have the same format and columns.
	Sources []Source
	// Times counts the cells of the grid. Step is the usual time between the samples of a series, or 0.
	Times int
	Step  time.Duration
	// Oldest and Newest span the samples in the window, but for any that are dated in the future while
	// others are not. They are zero if none has a time. Furthest is the last time in the future.
	Oldest, Newest, Furthest time.Time
	// Expired samples are older than the window, and Missing ones have no value. Local ones stay within
	// a location, and Transit ones join two exits.
	Expired, Missing, Local, Transit int
	Future, FutureLeftOut            int
	// Added rows have the series and time of another in their file. Repeated ones are its exact copy,
	// and Conflicting ones differ from that in another file. Successive ones have its series and no time.
	Added, Repeated, Conflicting, Successive int
	// Simultaneous files have no times, and cover the same intervals as an earlier one.
	Simultaneous int
	// Sampled samples were multiplied by a sampling rate. Held ones stood in at a neighbouring time.
	// Idle ones are the zeros that a flow collector leaves out.
	Sampled, Held, Idle int
	// Unsampled ones have a sampling rate of 0.
	Unsampled int
	// Counters counts the series that were differenced, and Copies those that were measured twice or more.
	Counters, Resets, Copies int
	// Twins counts the series that equal another of their pair, and Totals the pairs that have a total beside its parts.
	Twins, Totals int
	// UnknownPercent is the share of the traffic in the window with an end that is not in the plan.
	UnknownPercent float64
	// UnknownCount counts such ends, and Unknown names the busiest that may be shown.
	UnknownCount int
	Unknown      []string

	suggestion  string
	assumptions []string
	settings    Settings
}

// Source tells how files were read.
type Source struct {
	// File is the first of Files.
	File   string `json:"file"`
	Files  int    `json:"files"`
	Format string `json:"format"`
	// Used has the columns, fields or labels that have a meaning, as in "BYTES as traffic".
	Used []string `json:"used,omitempty"`
	// Labels tell series apart.
	Labels  []string `json:"labels,omitempty"`
	Ignored []string `json:"ignored,omitempty"`
}

// mostListed bounds what a summary keeps of any list that grows with the input.
const mostListed = 20

func (s *Summary) addSource(file string, source Source) {
	for _, names := range []*[]string{&source.Used, &source.Labels, &source.Ignored} {
		*names = shortened(*names)
	}
	i := slices.IndexFunc(s.Sources, func(o Source) bool {
		return o.Format == source.Format && slices.Equal(o.Used, source.Used) && slices.Equal(o.Labels, source.Labels) && slices.Equal(o.Ignored, source.Ignored)
	})
	if i >= 0 {
		s.Sources[i].Files++
	} else if len(s.Sources) < mostListed {
		source.File, source.Files = file, 1
		s.Sources = append(s.Sources, source)
	}
}

// shortened copies the first names, which would otherwise keep their file in memory.
func shortened(names []string) []string {
	var kept []string
	for _, name := range names[:min(len(names), mostListed)] {
		kept = append(kept, fmt.Sprintf("%.70s", name))
	}
	if more := len(names) - len(kept); more > 0 {
		kept = append(kept, fmt.Sprintf("%d more", more))
	}
	return kept
}

// assume notes an assumption, once.
func (s *Summary) assume(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(s.assumptions) < mostListed && !slices.Contains(s.assumptions, note) {
		s.assumptions = append(s.assumptions, note)
	}
}

func (s *Summary) countUnknown(names *directory, traffic map[int]float64, all float64) {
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
		if i >= len(names.strangers) || !names.strangers[i].revealed || len(s.Unknown) == named {
			continue
		}
		name := names.strangers[i].name
		s.Unknown = append(s.Unknown, name)
		if nearest := suggest.Nearest(name, slices.Values(names.locations)); nearest != "" && s.suggestion == "" {
			s.suggestion = fmt.Sprintf("; for %s, did you mean %q?", textfile.Quote(name), nearest)
		}
	}
}

func (s Summary) unknownNote() string {
	note := fmt.Sprintf("%.3g%% of the measured traffic belongs to %s", s.UnknownPercent, count(s.UnknownCount, "unknown location"))
	if len(s.Unknown) == 0 {
		return note
	}
	var names []string
	for _, name := range s.Unknown {
		if name == "" {
			names = append(names, "no name")
		} else {
			names = append(names, textfile.Quote(name))
		}
	}
	if s.UnknownCount > len(names) {
		names = append(names, "…")
	}
	return note + " (" + strings.Join(names, ", ") + ")"
}
