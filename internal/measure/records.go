package measure

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

var prometheusKey = regexp.MustCompile(`(?i)"(metric|data|result|resultType|error|errorType|warnings|isPartial)"\s*:`)

// readJSON tells a Prometheus answer from flow records: flat objects, one after the other or in an
// array, as pmacct, goflow2 and ClickHouse write them.
func (c *Collector) readJSON(doc *textfile.Document) error {
	const enough = 4096
	if head := doc.Text[:min(len(doc.Text), enough)]; prometheusKey.MatchString(head) || !strings.Contains(head, ":") {
		return c.readPrometheus(doc)
	}
	fields, ends := map[string]bool{}, 0
	for r, err := range records(doc) {
		if err != nil {
			return err
		}
		ends += btoi(r.event() == purgeClose)
		for name := range r.fields {
			if !r.isMarker() {
				fields[name] = true
			}
		}
		if len(fields) > maxLabels {
			return doc.Errorf(r.line, "the records are past their limit of %d fields", maxLabels)
		}
	}
	header := slices.Sorted(maps.Keys(fields))
	if len(header) == 0 && ends > 0 {
		return nil
	}
	if !c.isListHeader(header) {
		return doc.Errorf(1, "is JSON but not a Prometheus answer, nor flow records with a sender, a receiver and bytes "+
			"(for other names set %s and toLabel)%s", c.settings.name("fromLabel"), doc.OtherFormat("JSON", "measured"))
	}
	return c.readList(doc.NewTable(header, recordRows(doc, header), ends), "JSON records")
}

// The events with which pmacct marks an interval.
const purgeInit, purgeClose = "purge_init", "purge_close"

type record struct {
	line   int
	fields map[string]json.RawMessage
}

func (r record) text(field string) string {
	raw := r.fields[field]
	var text string
	if len(raw) > 0 && (raw[0] == '"' || raw[0] == 'n') && json.Unmarshal(raw, &text) == nil {
		return strings.TrimSpace(text)
	}
	return string(raw)
}

func (r record) event() string  { return r.text("event_type") }
func (r record) isMarker() bool { return r.event() == purgeInit || r.event() == purgeClose }

// records yields each object, which is valid until the next. An error is the last thing yielded.
func records(doc *textfile.Document) iter.Seq2[record, error] {
	const largest = 1 << 20
	return func(yield func(record, error) bool) {
		r, rest := record{line: 1, fields: map[string]json.RawMessage{}}, doc.Text
		skip := func(n int) {
			r.line += strings.Count(rest[:n], "\n")
			rest = rest[n:]
		}
		inArray := strings.HasPrefix(strings.TrimSpace(rest), "[")
		if inArray && !strings.HasSuffix(strings.TrimSpace(rest), "]") {
			yield(r, doc.Errorf(doc.LineAt(int64(len(rest))), "the JSON ends too early"))
			return
		}
		for {
			skip(len(rest) - len(strings.TrimLeft(rest, "[], \t\n")))
			if rest == "" {
				return
			}
			clear(r.fields)
			decoder := json.NewDecoder(strings.NewReader(rest[:min(len(rest), largest)]))
			var err error
			switch fault := decoder.Decode(&r.fields); {
			case errors.Is(fault, io.ErrUnexpectedEOF) && len(rest) > largest:
				err = doc.Errorf(r.line, "a record is larger than the limit of 1 MiB%s", doc.OtherFormat("JSON", "measured"))
			case errors.Is(fault, io.ErrUnexpectedEOF):
				err = doc.Errorf(r.line, "the JSON ends too early")
			case fault != nil:
				err = doc.Errorf(r.line, "is not a JSON object%s", doc.Detail(fault))
			}
			if !yield(r, err) || err != nil {
				return
			}
			skip(int(decoder.InputOffset()))
		}
	}
}

func recordRows(doc *textfile.Document, header []string) iter.Seq2[textfile.Row, error] {
	return func(yield func(textfile.Row, error) bool) {
		row := textfile.Row{Cells: make([]string, len(header))}
		for r, err := range records(doc) {
			if err == nil && r.isMarker() {
				row.Section++
				row.Ends += btoi(r.event() == purgeClose)
				continue
			}
			row.Line = r.line
			for i, name := range header {
				row.Cells[i] = r.text(name)
			}
			if !yield(row, err) {
				return
			}
		}
	}
}
