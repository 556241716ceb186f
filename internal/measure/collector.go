// Package measure reads measured traffic in its several formats, and reduces it to one rate for
// each pair of locations.
package measure

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// The limits on all the files of one plan together.
const (
	MaxTotalBytes = 512 << 20
	MaxSamples    = 5_000_000
)

// Settings tell how to read and reduce measurements. Their fields follow v1alpha1.Measurements.
type Settings struct {
	Statistic          v1alpha1.Statistic
	Window, Interval   time.Duration
	Unit               v1alpha1.Unit
	FromLabel, ToLabel string
	DecimalSeparator   v1alpha1.DecimalSeparator
	DateOrder          v1alpha1.DateOrder
	MaxUnknownPercent  float64
	Exits              []string
	Echo               textfile.Echo
}

// name returns how a message refers to a setting. Only the command line is verbose, and has flags.
func (s Settings) name(field, flag string) string {
	if s.Echo == textfile.Verbose {
		return fmt.Sprintf("spec.traffic.measurements.%s (or %s)", field, flag)
	}
	return "spec.traffic.measurements." + field
}

// rates returns a reader of figures in the file's own unit, or else in that of the settings.
func (s Settings) rates(unit textfile.Unit) *textfile.Rates {
	return &textfile.Rates{
		Unit: unit.Or(textfile.UnitOf(string(s.Unit))), UnitSetting: s.name("unit", "--traffic-unit"),
		Interval: s.Interval, IntervalSetting: s.name("interval", "--traffic-interval"),
	}
}

func (s Settings) numbers(table *textfile.Table, columns ...int) *textfile.Numbers {
	return table.Numbers(columns, string(s.DecimalSeparator), s.name("decimalSeparator", "--decimal-separator"))
}

// Collector gathers samples one file at a time, so that no more than one is in memory.
type Collector struct {
	settings Settings
	names    *directory
	samples  []sample
	summary  Summary
	bytes    int
	// rows counts the samples read, before any are merged.
	rows         int
	guessedDates bool
	file         fileState
}

// fileState is what the collector knows of the file being read.
type fileState struct {
	// moment stands in for the time of samples that have none. Later files have later moments.
	moment int64
	// parts tells that rows with the same names always add up, as flows and demands do.
	parts bool
	// recognised tells that a row joined two of the plan's locations.
	recognised bool
	strangers  [maxStrangers + 1]bool
}

// NewCollector returns a collector for traffic between the given locations, and with the exits.
func NewCollector(locations []v1alpha1.Location, settings Settings) (*Collector, error) {
	locations = slices.Clip(locations)
	for _, exit := range settings.Exits {
		locations = append(locations, v1alpha1.Location{Name: exit})
	}
	if len(locations) >= math.MaxUint16 {
		return nil, fmt.Errorf("measurements cover %d locations at most", math.MaxUint16-1)
	}
	return &Collector{settings: settings, names: newDirectory(locations)}, nil
}

// Add reads a file of any format. After an error the collector is of no further use.
func (c *Collector) Add(file textfile.File) error {
	doc, err := file.Decode(c.settings.Echo)
	if err != nil {
		return err
	}
	if c.bytes += len(doc.Text); c.bytes > MaxTotalBytes {
		return doc.Errorf(0, "takes the measurements past their limit of %d MiB in all", MaxTotalBytes>>20)
	}
	c.file = fileState{moment: math.MinInt64 + int64(c.summary.Files)<<32}
	c.summary.Files++
	start := len(c.samples)
	if err := c.read(doc); err != nil {
		return err
	}
	c.mergeFile(start)
	c.names.endFile()
	// A name in a file that holds none of the plan's traffic may be anybody's secret.
	if c.file.recognised || c.settings.Echo == textfile.Verbose {
		c.names.reveal(c.file.strangers[:])
	}
	return nil
}

func (c *Collector) read(doc *textfile.Document) error {
	text := strings.TrimSpace(doc.Text)
	switch {
	case text[0] == '{', text[0] == '[' && strings.ContainsAny(first(strings.TrimSpace(text[1:])), "{]"):
		return c.readPrometheus(doc)
	case text[0] == '<':
		return c.readSNDlibXML(doc)
	case strings.HasPrefix(text, "?SNDlib"), strings.Contains(text, "\nDEMANDS ("):
		return c.readSNDlibNative(doc)
	}
	if table, ok := doc.FindTable(c.isListHeader); ok {
		return c.readList(table)
	}
	if table, ok := doc.FindTable(c.isSquareHeader); ok {
		return c.readSquare(table)
	}
	if table, ok := doc.FindTable(c.hasEnds); ok {
		return doc.Errorf(table.Header.Line, "the header has no rate column; name it rate, or by its unit: bps, kbps, mbps, gbps or bytes")
	}
	return doc.Errorf(1, "is not traffic: expected a CSV header with from, to and rate (for other names set %s and toLabel), "+
		"a matrix headed by the plan's locations, Prometheus JSON, pmacct CSV or an SNDlib matrix", c.settings.name("fromLabel", "--from-label"))
}

func first(text string) string { return text[:min(len(text), 1)] }

var errTooManySamples = errors.New("takes the measurements past their limit of 5,000,000 samples; keep fewer or coarser ones")

// record keeps one sample. Its variant tells apart series that share their ends.
func (c *Collector) record(from, to end, variant uint32, moment int64, bps float64) error {
	if c.rows++; c.rows > MaxSamples {
		return errTooManySamples
	}
	s := sample{series: from.id*0x9e3779b1 + to.id + variant, moment: moment, rate: bps}
	if !s.timed() && !c.file.parts {
		s.moment += int64(c.rows) // keeps the order of the rows until mergeFile
	}
	switch {
	case !from.known || !to.known:
		stranger := from
		if from.known {
			stranger = to
		}
		s.pair, c.file.strangers[stranger.index] = unknownPair(stranger.index), true
	case from.index == to.index:
		c.summary.Local++
		return nil
	default:
		s.pair, c.file.recognised = pairOf(from.index, to.index), true
	}
	// One large step leaves less garbage than many, and its untouched part takes no memory.
	if n := len(c.samples); n == cap(c.samples) && n > MaxSamples/5 {
		c.samples = append(make([]sample, 0, MaxSamples), c.samples...)
	}
	c.samples = append(c.samples, s)
	return nil
}

func hash(text string) uint32 {
	h := fnv.New32a()
	_, _ = h.Write([]byte(text))
	return h.Sum32()
}
