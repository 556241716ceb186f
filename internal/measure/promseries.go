package measure

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// promSeries is a series as an answer has it.
type promSeries struct {
	// offset is where it ends in the file.
	offset int64
	labels map[string]string
	points []promPoint
}

// promPoint is a sample: Unix seconds, and a value in a string.
type promPoint [2]json.RawMessage

// promLabels has what the labels of a file's series mean.
type promLabels struct {
	from, to string
	// roles is filled as names occur.
	roles map[string]promRole
	units map[string]textfile.Unit
}

type promRole struct {
	hash              uint64
	replica, sampling bool
}

const metricLabel = "__name__"

// add holds back the first series, from which together it learns the labels of the ends.
func (p *prometheus) add(s promSeries) error {
	const enoughSeries, enoughPoints = 1000, 200_000
	p.pending = append(p.pending, s)
	p.pendingPoints += len(s.points)
	if p.roles == nil && len(p.pending) < enoughSeries && p.pendingPoints < enoughPoints {
		return nil
	}
	return p.flush()
}

func (p *prometheus) flush() error {
	if p.roles == nil && len(p.pending) > 0 {
		if err := p.chooseLabels(); err != nil {
			return err
		}
	}
	for _, s := range p.pending {
		if err := p.recordSeries(s); err != nil {
			return err
		}
	}
	p.pending = nil
	return nil
}

func (p *prometheus) chooseLabels() error {
	seen := map[string]string{}
	for _, s := range p.pending {
		if len(seen) < maxLabels {
			maps.Copy(seen, s.labels)
		}
	}
	names, rows := slices.Sorted(maps.Keys(seen)), make([][]string, len(p.pending))
	for i, s := range p.pending {
		for _, name := range names {
			rows[i] = append(rows[i], s.labels[name])
		}
	}
	from, to, ok := p.endColumns(keywords(names), rows)
	if !ok {
		return p.doc.Errorf(p.doc.LineAt(p.pending[0].offset), "the series have no labels for their sender and receiver; set %s and %s%s",
			p.settings.name("fromLabel"), p.settings.name("toLabel"), p.doc.Detail(fmt.Errorf("they have %q", names)))
	}
	p.trackChosenLabels(keywords(names))
	p.promLabels = promLabels{from: names[from], to: names[to], roles: map[string]promRole{}, units: map[string]textfile.Unit{}}
	source := &p.file.source
	source.Used = []string{p.from + " as sender", p.to + " as receiver"}
	for i, name := range names {
		switch role, values := p.roleOf(name), column(rows, i); {
		case i == from || i == to:
		case role.replica:
			source.Used = append(source.Used, name+" as replica")
		case role.sampling:
			source.Used = append(source.Used, name+" as sampling rate")
		case name != metricLabel || len(slices.Compact(values)) > 1:
			source.Labels = append(source.Labels, name)
		}
	}
	return nil
}

func (p *prometheus) roleOf(name string) promRole {
	role, seen := p.roles[name]
	if !seen {
		word := textfile.Keyword(name)
		role = promRole{hash: hash(word), replica: p.isReplica(word), sampling: slices.Contains(samplingNames, word)}
		if len(p.roles) < maxLabels {
			p.roles[name] = role
		}
	}
	return role
}

var packetMetric = regexp.MustCompile(`(?i)(packets|pkts|pps)(_total|_per_second)?$`)

// recordSeries takes a series that lacks an end as traffic of an unknown location.
func (p *prometheus) recordSeries(s promSeries) error {
	errorf := func(format string, args ...any) error { return p.doc.Errorf(p.doc.LineAt(s.offset), format, args...) }
	metric := s.labels[metricLabel]
	if metric != "" && packetMetric.MatchString(metric) {
		p.summary.assume("%s: series that count packets are left out", p.file.name)
		return nil
	}
	id, factor, err := p.identify(s.labels)
	if err != nil {
		return errorf("a label %w", err)
	}
	stated, seen := p.units[metric]
	if !seen {
		stated = unitOfMetric(metric)
		p.units[metric] = stated
	}
	rates := p.rates
	rates.Unit = stated.Or(rates.Unit)
	k := kind{heading: metric, volume: rates.Unit.Volume, polled: true, statedUnit: stated.Known}
	if !rates.Unit.Known && k.namedCounter() {
		return errorf("the series is a counter with no unit; query its rate(), or set %s to bytes", p.settings.name("unit"))
	}
	quantity, err := p.quantityOf(k, func(format string, args ...any) error { return errorf("each value "+format, args...) })
	if err != nil {
		return err
	}
	p.summary.Missing += btoi(len(s.points) == 0)
	p.summary.Sampled += btoi(factor > 1) * (len(s.points) - 1)
	from, to := p.names.resolve(s.labels[p.from]), p.names.resolve(s.labels[p.to])
	for _, point := range s.points {
		at, ok, err := p.parsePoint(point, &rates)
		if ok {
			at.series, at.quantity, at.value = id.series(from, to), quantity, at.value*factor
			err = p.record(from, to, at)
		}
		if err != nil {
			return errorf("%w", err)
		}
	}
	return nil
}

func (p *prometheus) identify(all map[string]string) (id labels, samplingFactor float64, err error) {
	samplingFactor = 1
	for name, value := range all {
		if name == p.from || name == p.to {
			continue
		}
		role := p.roleOf(name)
		id.add(role.hash, value, role.replica)
		id.total = id.total || isTotalLabel(value)
		if role.sampling {
			if samplingFactor, err = p.samplingFactor(value, nil); err != nil {
				return id, 0, err
			}
		}
	}
	return id, samplingFactor, nil
}

func (p *prometheus) parsePoint(point promPoint, rates *textfile.Rates) (s sample, ok bool, err error) {
	when, value := string(bytes.Trim(point[0], `" `)), string(bytes.Trim(point[1], `" `))
	seconds, err := strconv.ParseFloat(when, 64)
	if err != nil || !(seconds >= 0 && seconds < 1e11) {
		return s, false, fmt.Errorf("%s is not a Unix time in seconds", p.doc.Quote(when))
	}
	if textfile.IsMissing(value) || strings.HasSuffix(value, "Inf") {
		p.summary.Missing++
		return s, false, nil
	}
	if s.value, err = rates.Parse(value); err != nil {
		return s, false, fmt.Errorf("%s %w", p.doc.Quote(value), err)
	}
	s.moment = int64(seconds*1000 + 0.5)
	return s, true, nil
}
