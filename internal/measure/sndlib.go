package measure

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/netplanner/netplanner/internal/rate"
	"github.com/netplanner/netplanner/internal/textfile"
)

// sndlib reads the demands of an SNDlib file, under the time and unit of its meta section.
type sndlib struct {
	*Collector
	doc    *textfile.Document
	rates  *textfile.Rates
	moment int64
}

func (c *Collector) newSNDlib(doc *textfile.Document) *sndlib {
	c.file.repeats, c.file.source.Format = allAdd, "SNDlib"
	return &sndlib{Collector: c, doc: doc, rates: c.settings.rates(textfile.Unit{}), moment: firstSlot}
}

func (s *sndlib) meta(key, value string) {
	switch key {
	case "unit":
		s.rates = s.settings.rates(textfile.UnitOf(value))
	case "time":
		// Anything shorter than a date is a year or a month, and dates no sample.
		if t, err := new(textfile.Times).Parse(value); err == nil && len(value) >= len("20060102") {
			s.moment = t.UnixMilli()
		}
	}
}

// demand takes a value in multiples of its routing unit, which is 1 if it is empty.
func (s *sndlib) demand(line int, source, target, routingUnit, value string) error {
	if source == "" || target == "" || value == "" {
		return s.doc.Errorf(line, "a demand needs a source, a target and a value")
	}
	factor, err := strconv.ParseFloat(cmp.Or(routingUnit, "1"), 64)
	if err != nil || !(factor > 0 && factor <= rate.Max) {
		return s.doc.Errorf(line, "%s is not a routing unit above 0", s.doc.Quote(routingUnit))
	}
	return s.recordFigure(s.names.resolve(source), s.names.resolve(target), s.moment, s.rates, value, factor, func(format string, args ...any) error {
		return s.doc.Errorf(line, "%s %w", s.doc.Quote(value), fmt.Errorf(format, args...))
	})
}

func (c *Collector) readSNDlibXML(doc *textfile.Document) error {
	const deepest, mostWithoutDemand = 100, 2_000_000
	s, decoder := c.newSNDlib(doc), xml.NewDecoder(strings.NewReader(strings.TrimLeft(doc.Text, " \t")))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var path []string
	var text strings.Builder
	fields, sawDemands := map[string]string{}, false
	for idle, rows := 0, c.rows; ; idle++ {
		if rows != c.rows {
			idle, rows = 0, c.rows
		}
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case errors.Is(err, io.EOF) && sawDemands:
			return nil
		case errors.Is(err, io.EOF):
			return doc.Errorf(1, "is XML but not an SNDlib matrix: it has no demands%s", doc.OtherFormat("XML", "an SNDlib"))
		case err != nil:
			return doc.Errorf(line, "is not well-formed XML%s%s", doc.Detail(err), doc.OtherFormat("XML", "an SNDlib"))
		case len(path) > deepest || idle > mostWithoutDemand:
			return doc.Errorf(line, "is nested too deeply, or goes on too long without a demand, for an SNDlib matrix")
		}
		switch t := token.(type) {
		case xml.StartElement:
			path = append(path, strings.ToLower(t.Name.Local))
			text.Reset()
		case xml.CharData:
			text.Write(t)
		case xml.EndElement:
			sawDemands = sawDemands || path[len(path)-1] == "demands"
			if err := s.element(line, path, strings.TrimSpace(text.String()), fields); err != nil {
				return err
			}
			path = path[:len(path)-1]
		}
	}
}

// element takes in the element that ends the path. Fields holds those of the current demand.
func (s *sndlib) element(line int, path []string, text string, fields map[string]string) error {
	if len(path) < 2 {
		return nil
	}
	switch parent, name := path[len(path)-2], path[len(path)-1]; {
	case parent == "meta":
		s.meta(name, text)
	case parent == "demand" && (name == "source" || name == "target" || name == "routingunit" || name == "demandvalue"):
		fields[name] = text
	case parent == "demands" && name == "demand":
		defer clear(fields)
		return s.demand(line, fields["source"], fields["target"], fields["routingunit"], fields["demandvalue"])
	}
	return nil
}

func (c *Collector) readSNDlibNative(doc *textfile.Document) error {
	const longestLine = 1 << 16
	s, section, number, sawDemands := c.newSNDlib(doc), "", 0, false
	for line := range strings.Lines(doc.Text) {
		if number++; len(line) > longestLine {
			return doc.Errorf(number, "is longer than the limit of %d bytes", longestLine)
		}
		line, _, _ = strings.Cut(line, "#")
		switch line = strings.TrimSpace(line); {
		case line == "":
		case line == ")":
			sawDemands, section = sawDemands || section == "DEMANDS", ""
		case strings.HasSuffix(line, "(") && section == "":
			section = strings.ToUpper(strings.TrimSpace(line[:len(line)-1]))
		case section == "META":
			key, value, _ := strings.Cut(line, "=")
			s.meta(strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value))
		case section == "DEMANDS":
			if err := s.nativeDemand(number, line); err != nil {
				return err
			}
		}
	}
	if !sawDemands {
		return doc.Errorf(number, "the SNDlib file ends without a whole DEMANDS section")
	}
	return nil
}

func (s *sndlib) nativeDemand(number int, line string) error {
	_, line, _ = strings.Cut(line, "(")
	inside, after, _ := strings.Cut(line, ")")
	ends, values := strings.Fields(inside), strings.Fields(after)
	if len(ends) != 2 || len(values) < 2 {
		return s.doc.Errorf(number, "expected a demand: ID ( SOURCE TARGET ) ROUTING_UNIT VALUE MAX_PATH_LENGTH")
	}
	return s.demand(number, ends[0], ends[1], values[0], values[1])
}
