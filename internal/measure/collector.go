// Package measure reads measured traffic in its several formats, and reduces it to one rate for
// each pair of locations.
//
// Every format yields series, each identified by its ends and its other columns or labels. Counters
// are differenced and flow records binned, all series are put on one time grid, and only then are
// those of a pair added up.
package measure

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

// The limits on all the files of one plan together.
const (
	MaxTotalBytes = 512 << 20
	MaxSamples    = 5_000_000
)

// Collector gathers samples one file at a time, so that no more than one is in memory.
type Collector struct {
	settings   Settings
	names      *directory
	samples    []sample
	quantities []quantity
	slots      slots
	// chosen tracks the labels that the settings name for the sender and the receiver.
	chosen  [2]chosenLabel
	summary Summary
	bytes   int
	// rows counts the samples read, before any are merged.
	rows         int
	guessedDates bool
	file         fileState
}

// fileState is what the collector knows of the file being read.
type fileState struct {
	name   string
	source Source
	// repeats tells what the rows of one series and time are.
	repeats repeatRule
	// recognised tells that a row joined two of the plan's locations, and byAlias that one named its
	// sender by an alias.
	recognised, byAlias bool
	strangers           [maxStrangers + 1]bool
}

// NewCollector returns a collector for traffic between the given locations, and with the exits.
func NewCollector(locations []v1alpha1.Location, settings Settings) (*Collector, error) {
	if len(locations)+len(settings.Exits) >= math.MaxUint16 {
		return nil, fmt.Errorf("measurements cover %d locations at most", math.MaxUint16-1)
	}
	return &Collector{settings: settings, names: newDirectory(locations, settings.Exits...)}, nil
}

// Add reads a file of any format. After an error the collector is of no further use.
func (c *Collector) Add(file textfile.File) error {
	file.Encoding = c.settings.Encoding
	doc, err := file.Decode(c.settings.Echo)
	if err != nil {
		return err
	}
	c.bytes += len(doc.Text)
	if c.bytes > MaxTotalBytes {
		return doc.Errorf(0, "takes the measurements past their limit of %d MiB in all", MaxTotalBytes>>20)
	}
	c.summary.Files++
	for _, note := range doc.EncodingNotes(c.settings.name("encoding")) {
		c.summary.assume("%s", note)
	}
	var refusals []error
	for _, sheet := range doc.Sheets() {
		err := c.addSheet(sheet)
		if errors.Is(err, errNotTraffic) {
			refusals = append(refusals, err)
			c.summary.assume("%s holds no traffic and is left out", sheet.Name)
		} else if err != nil {
			return err
		}
	}
	if len(refusals) == len(doc.Sheets()) {
		return refusals[0]
	}
	return nil
}

func (c *Collector) addSheet(doc *textfile.Document) error {
	c.file = fileState{name: doc.Name}
	start, rows := len(c.samples), c.rows
	if err := c.read(doc); err != nil {
		return err
	}
	c.mergeFile(start)
	c.names.endFile()
	if c.rows == rows {
		c.summary.assume("%s holds no samples", doc.Name)
	}
	// A name in a file that holds none of the plan's traffic may be anybody's secret.
	if c.file.recognised || c.settings.Echo == textfile.Verbose {
		c.names.reveal(c.file.strangers[:])
		c.summary.addSource(doc.Name, c.file.source)
	}
	return nil
}

var errNotTraffic = errors.New("is not traffic")

func (c *Collector) read(doc *textfile.Document) error {
	text := strings.TrimSpace(doc.Text)
	switch {
	case text[0] == '{', text[0] == '[' && strings.ContainsAny(first(strings.TrimSpace(text[1:])), "{]"):
		return c.readJSON(doc)
	case text[0] == '<':
		return c.readSNDlibXML(doc)
	case strings.HasPrefix(text, "?SNDlib"), strings.Contains(text, "\nDEMANDS ("):
		return c.readSNDlibNative(doc)
	}
	if table, ok := doc.FindTable(c.isListHeader); ok {
		return c.readList(table, "CSV")
	}
	if table, ok := doc.FindTable(c.isSquareHeader); ok {
		return c.readSquare(table)
	}
	if table, ok := doc.FindTable(c.hasEnds); ok {
		return doc.Errorf(table.Header.Line, "%w: the header has no rate column; name it rate, or by its unit: bps, kbps, mbps, gbps or bytes", errNotTraffic)
	}
	return doc.Errorf(1, "%w: expected a CSV header with from, to and rate (for other names set %s and toLabel), "+
		"a matrix headed by the plan's locations, JSON of Prometheus, pmacct or goflow2, or an SNDlib matrix%s",
		errNotTraffic, c.settings.name("fromLabel"), doc.OtherFormat("CSV", "a table"))
}

func first(text string) string { return text[:min(len(text), 1)] }

var errTooManySamples = errors.New("takes the measurements past their limit of 5,000,000 samples; keep fewer or coarser ones")

// quantityOf returns the index of a kind of values. For a volume it keeps the error, placed by
// errorf, that is due if the interval turns out to be needed.
func (c *Collector) quantityOf(k kind, errorf func(format string, args ...any) error) (uint8, error) {
	if i := slices.IndexFunc(c.quantities, func(q quantity) bool { return q.kind == k }); i >= 0 {
		return uint8(i), nil
	}
	if len(c.quantities) > math.MaxUint8 {
		return 0, errorf("takes the measurements past their limit of %d different metrics and columns", math.MaxUint8+1)
	}
	k.heading = strings.Clone(k.heading)
	q := quantity{kind: k, file: c.file.name}
	if k.volume && c.settings.Interval == 0 {
		advice := c.settings.name("interval") + " to the time that each count covers"
		if !k.collected {
			advice += ", or, if the counts are running totals, " + c.settings.name("counters") + " to true"
		}
		q.noInterval = errorf("is a count of bytes or bits with no interval; set %s", advice)
	}
	c.quantities = append(c.quantities, q)
	return uint8(len(c.quantities) - 1), nil
}

// record keeps a sample that has all but its pair.
func (c *Collector) record(from, to end, s sample) error {
	c.rows++
	if c.rows > MaxSamples {
		return errTooManySamples
	}
	switch {
	case !from.known || !to.known:
		stranger := from
		if from.known {
			stranger = to
		}
		s.pair = unknownPair(stranger.index)
		c.file.strangers[stranger.index] = true
	case from.index == to.index:
		c.summary.Local++
		s.pair = noPair
	case c.names.isExit(from.index) && c.names.isExit(to.index):
		c.summary.Transit++
		s.pair = noPair
	default:
		s.pair = pairOf(from.index, to.index)
		c.file.recognised = true
		c.file.byAlias = c.file.byAlias || from.alias
	}
	if s.pair != noPair || c.quantities[s.quantity].sparse {
		c.keep(s)
	}
	return nil
}

func (c *Collector) keep(s sample) {
	// One large step leaves less garbage than many, and its untouched part takes no memory.
	if n := len(c.samples); n == cap(c.samples) && n > MaxSamples/5 && n < MaxSamples {
		c.samples = append(make([]sample, 0, MaxSamples), c.samples...)
	}
	// A volume and a rate with the same ends and labels are copies, and not one series.
	if c.quantities[s.quantity].volume {
		s.series ^= 1
	}
	c.samples = append(c.samples, s)
}

// recordFigure keeps a sample of a format that has neither labels nor counters. errorf places a fault of the figure.
func (c *Collector) recordFigure(from, to end, moment int64, rates *textfile.Rates, figure string, factor float64, errorf func(string, ...any) error) error {
	value, err := rates.Parse(figure)
	if err != nil {
		return errorf("%w", err)
	}
	_, suffix := rate.Split(figure)
	quantity, err := c.quantityOf(kind{volume: rates.Unit.Volume && suffix == "", collected: true}, errorf)
	if err != nil {
		return err
	}
	if err := c.record(from, to, sample{series: labels{}.series(from, to), moment: moment, value: value * factor, quantity: quantity}); err != nil {
		return errorf("%w", err)
	}
	return nil
}
