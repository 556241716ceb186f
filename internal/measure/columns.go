package measure

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// The headings of columns, as keywords, with the preferred one first.
var (
	rateNames     = []string{"rate", "bps", "kbps", "mbps", "gbps"}
	valueNames    = []string{"value", "traffic", "demand", "demandvalue", "bandwidth", "throughput", "load", "xps"}
	samplingNames = []string{"samplingrate", "samplerate", "samplinginterval", "samplingfactor", "sampling"}
	timeNames     = []string{"time", "timestamp", "datetime", "timeutc", "timestamputc", "ts", "stampinserted", "unixtime", "epoch", "starttime", "endtime"}
	// flowTimeNames date single flows: those of goflow2 and Akvorado, and then those of pmacct.
	flowTimeNames = []string{
		"timereceivedns", "timereceived", "timeflowstartns", "timeflowstartms", "timeflowstart", "timeflowendns", "timeflowendms", "timeflowend",
		"timestampstart", "timestamparrival", "timestampexport", "timestampend", "timestampmin", "timestampmax", "stampupdated",
	}
	startNames = []string{"timeflowstartns", "timeflowstartms", "timeflowstart", "timestampstart", "starttime"}
	stopNames  = []string{"timeflowendns", "timeflowendms", "timeflowend", "timestampend", "endtime"}
	// collectorNames occur only in the files of a flow collector.
	collectorNames = []string{"peersrcip", "peeripsrc", "peerdstip", "peeripdst", "stampinserted", "sampleraddress", "exportername", "exporteraddress"}
)

var (
	// remarkedTime is a heading such as "Time (local)" or "timestamp_ms".
	remarkedTime = regexp.MustCompile(`(?i)^time(stamp)?\s*([(\[]|[ _](ms|s|local)$)`)
	timeLike     = regexp.MustCompile(`time|stamp|epoch|period|bucket|slot|interval`)
	clockLike    = regexp.MustCompile(`\d:\d\d`)
	timeOfDay    = regexp.MustCompile(`(?i)^\d\d?:\d\d(:\d\d)?( ?[ap]m)?$`)
	dateLike     = regexp.MustCompile(`(19|20)\d\d\b|^[12]\d{9}(\d{3}){0,3}(\.\d+)?$`)
	// detailName is a column that describes a row, and changes within a series.
	detailName = regexp.MustCompile(`packet|pkts|pps$|^flows$|error|drops|discard|util|percent|^(min|max|avg|mean|peak)|tcpflags|writerid|eventtype|seq(uence)?(no|num)|` +
		`^(|id|no|nr|n|row|line|index|unnamed0|comments?|remarks?|notes?|duration|interval|year|month|week|weekday|hour|minute)$`)
	// partName is a column that tells apart parts of a pair's traffic, whatever else the file says.
	partName = regexp.MustCompile(`class|^(qos|cos|tos|dscp|queue|vrf|vlan|proto(col)?|service|app(lication)?|customer|tenant|instance|lsp|tunnel|(src|dst)?asn?)$|` +
		`router|device|exporter|interface|iface|port$|^(in|out)?if(index|name)?$`)
)

// layout has the columns of a table with one sample a row. Absent ones are -1.
type layout struct {
	from, to, rate, unit, sampling int
	date, time, start, stop        int
	// labels and replicas identify a series. details do not.
	labels, replicas, details []int
	// collected tells that a flow collector wrote the table, and records that its rows are single flows.
	collected, records bool
}

func (c *Collector) isListHeader(cells []string) bool {
	return c.hasEnds(cells) && len(rateColumns(cells)) > 0
}

// rateColumns returns the columns that have the best claim to hold the traffic.
func rateColumns(cells []string) []int {
	var best []int
	bestRank := 0
	for i, cell := range cells {
		rank := 0
		switch word, unit := textfile.Keyword(cell), unitOfMetric(cell); {
		case slices.Contains(rateNames, word):
			rank = 5
		case notTraffic.MatchString(word):
		case unit.Known && !unit.Volume:
			rank = 4
		case textfile.UnitOf(cell).Known:
			rank = 3
		case unit.Known:
			rank = 2
		case slices.Contains(valueNames, word):
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = nil, rank
		}
		if rank == bestRank && rank > 0 {
			best = append(best, i)
		}
	}
	return best
}

// notTraffic has a unit of traffic, and is something else.
var notTraffic = regexp.MustCompile(`capacity|speed|^limit`)

// layoutOf gives each column its role, by its heading and by the first rows.
func (c *Collector) layoutOf(table *textfile.Table) (layout, error) {
	words, rates, rows := keywords(table.Header.Cells), rateColumns(table.Header.Cells), firstRows(table)
	if len(rates) > 1 {
		return layout{}, table.Errorf(table.Header.Line, "columns %d and %d may both hold the traffic; keep one, or name it rate",
			rates[0]+1, rates[1]+1)
	}
	l := layout{
		rate: rates[0], unit: findColumn(words, "unit", "units"), sampling: findColumn(words, samplingNames...),
		date: findColumn(words, "date", "day"), start: findColumn(words, startNames...), stop: findColumn(words, stopNames...),
	}
	l.from, l.to, _ = c.endColumns(words, rows)
	l.time = c.timeColumn(table, words, rows, l)
	l.records = l.time >= 0 && slices.Contains(flowTimeNames, words[l.time])
	l.collected = l.records || findColumn(words, collectorNames...) >= 0
	if l.time < 0 || l.start < 0 || l.stop < 0 || words[l.time] == "stampinserted" {
		l.start, l.stop = -1, -1
	}
	for _, i := range []int{l.from, l.to, l.time} {
		if i >= 0 && slices.Contains(words[i+1:], words[i]) {
			return l, table.CellErrorf(table.Header, i, "a later column has the same name")
		}
	}
	for i, word := range words {
		switch {
		case slices.Contains([]int{l.from, l.to, l.rate, l.unit, l.sampling, l.date, l.time, l.start, l.stop}, i):
		case c.isReplica(word):
			l.replicas = append(l.replicas, i)
		case l.isLabel(table.Header.Cells[i], column(rows, i)):
			l.labels = append(l.labels, i)
		default:
			l.details = append(l.details, i)
		}
	}
	c.trackChosenLabels(words)
	return l, nil
}

func firstRows(table *textfile.Table) [][]string {
	const enoughRows, enoughCells = 1000, 200_000
	var rows [][]string
	for row, err := range table.Rows() {
		if err != nil || len(rows) == enoughRows || len(rows)*len(table.Header.Cells) > enoughCells {
			break
		}
		rows = append(rows, slices.Clone(row.Cells))
	}
	return rows
}

// column returns the cells of a column that are not empty.
func column(rows [][]string, i int) []string {
	var cells []string
	for _, row := range rows {
		if i < len(row) && row[i] != "" {
			cells = append(cells, row[i])
		}
	}
	return cells
}

func (c *Collector) timeColumn(table *textfile.Table, words []string, rows [][]string, l layout) int {
	if i := findColumn(words, timeNames...); i >= 0 {
		return i
	}
	if i := slices.IndexFunc(table.Header.Cells, remarkedTime.MatchString); i >= 0 {
		return i
	}
	// A collector writes zeros for a time that the router did not export.
	flowTimes := findColumns(words, flowTimeNames...)
	for _, i := range flowTimes {
		if slices.ContainsFunc(column(rows, i), func(cell string) bool { return !isUnsetTime(cell) }) {
			return i
		}
	}
	for i, word := range words {
		open := i != l.from && i != l.to && i != l.rate && !slices.Contains(flowTimes, i)
		if cells := column(rows, i); open && l.date >= 0 && len(cells) > 0 && (word == "hour" || timeOfDay.MatchString(cells[0])) {
			return i
		}
		if open && l.date < 0 && c.settings.Repeats != v1alpha1.RepeatsSum && holdsTimes(word, column(rows, i)) {
			c.summary.assume("%s: column %d holds times, and is taken as that of each sample", c.file.name, i+1)
			return i
		}
	}
	return -1
}

func isUnsetTime(cell string) bool {
	return strings.Trim(cell, "0-:. ") == "" || strings.HasPrefix(cell, "1970-01-01")
}

// holdsTimes recognises times under a heading that is not listed. A bare date or number needs a heading that hints at it.
func holdsTimes(word string, cells []string) bool {
	times, hinted := textfile.Times{Lenient: true}, timeLike.MatchString(word)
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool {
		if !clockLike.MatchString(cell) && (!hinted || !dateLike.MatchString(cell)) {
			return true
		}
		_, err := times.Parse(cell)
		return err != nil
	})
}

func (c *Collector) isReplica(word string) bool {
	return strings.HasSuffix(word, "replica") || slices.Contains(keywords(c.settings.ReplicaLabels), word)
}

// isLabel tells whether a further column identifies a series. Most do, but not other measures, other
// times and numbers of rows. Without times, rates that repeat a pair are successive, so there only a
// column counts that is known to name a part.
func (l layout) isLabel(heading string, cells []string) bool {
	word := textfile.Keyword(heading)
	switch {
	case detailName.MatchString(word), unitOfMetric(heading).Known, slices.Contains(valueNames, word),
		slices.Contains(timeNames, word), slices.Contains(flowTimeNames, word), holdsTimes(word, cells):
		return false
	case l.collected || partName.MatchString(word):
		return true
	}
	return (l.time >= 0 || l.date >= 0) && !isMeasure(cells)
}

// isMeasure recognises numbers that have fractions or never repeat.
func isMeasure(cells []string) bool {
	const enough = 4
	if slices.ContainsFunc(cells, func(cell string) bool { return !isFigure(strings.TrimSuffix(cell, "%")) }) {
		return false
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(cells))))
	return distinct == len(cells) && distinct >= enough || slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, ".,%") })
}

// source tells the user of each column's role.
func (l layout) source(format string, headings []string) Source {
	s := Source{Format: format}
	for _, role := range []struct {
		column int
		name   string
	}{
		{l.from, "sender"}, {l.to, "receiver"}, {l.rate, "traffic"}, {l.unit, "unit"}, {l.sampling, "sampling rate"},
		{l.date, "date"}, {l.time, "time"}, {l.start, "start"}, {l.stop, "end"},
	} {
		if role.column >= 0 {
			s.Used = append(s.Used, headings[role.column]+" as "+role.name)
		}
	}
	for _, i := range l.replicas {
		s.Used = append(s.Used, headings[i]+" as replica")
	}
	for _, i := range l.labels {
		s.Labels = append(s.Labels, headings[i])
	}
	for _, i := range l.details {
		if headings[i] != "" {
			s.Ignored = append(s.Ignored, headings[i])
		}
	}
	return s
}
