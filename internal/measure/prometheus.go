package measure

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/internal/textfile"
)

// prometheus reads answers of the query and query_range APIs, or their result alone. It streams,
// so that memory follows the samples and not the text.
type prometheus struct {
	*Collector
	doc     *textfile.Document
	decoder *json.Decoder
	promLabels
	// rates has the unit of the settings.
	rates         textfile.Rates
	pending       []promSeries
	pendingPoints int
	// sawResult tells an answer without series from JSON of another kind.
	sawResult bool
}

const maxLabels = 1000

func (c *Collector) readPrometheus(doc *textfile.Document) error {
	p := prometheus{Collector: c, doc: doc, decoder: json.NewDecoder(strings.NewReader(doc.Text)), rates: *c.settings.rates(textfile.Unit{})}
	p.rates.UnitSetting += "; a raw counter is in bytes"
	c.file.repeats, c.file.source.Format = largestCounts, "Prometheus"
	for p.decoder.More() {
		if err := p.answer(0); err != nil {
			return err
		}
	}
	if !p.sawResult {
		return doc.Errorf(1, "is JSON but not a Prometheus answer: it has no data.result%s", doc.OtherFormat("JSON", "measured"))
	}
	return p.flush()
}

func (p *prometheus) errorf(format string, args ...any) error {
	return p.doc.Errorf(p.doc.LineAt(p.decoder.InputOffset()), format, args...)
}

func (p *prometheus) malformed(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return p.errorf("the JSON ends too early")
	}
	return p.errorf("is not a well-formed Prometheus answer%s", p.doc.Detail(err))
}

func (p *prometheus) decode(value any) error {
	if err := p.decoder.Decode(value); err != nil {
		return p.malformed(err)
	}
	return nil
}

func (p *prometheus) skip() error { return p.decode(new(json.RawMessage)) }

// members calls visit for each member of the next object, or for each item of the next array with
// an empty key. A null has neither.
func (p *prometheus) members(visit func(key string, inArray bool) error) error {
	open, err := p.decoder.Token()
	if err != nil {
		return p.malformed(err)
	}
	if open == nil {
		return nil
	}
	inArray := open == json.Delim('[')
	if !inArray && open != json.Delim('{') {
		return p.malformed(errors.New("expected an object or an array"))
	}
	for p.decoder.More() {
		var key json.Token
		if !inArray {
			if key, err = p.decoder.Token(); err != nil {
				return p.malformed(err)
			}
		}
		name, _ := key.(string)
		if err := visit(name, inArray); err != nil {
			return err
		}
	}
	if _, err := p.decoder.Token(); err != nil {
		return p.malformed(err)
	}
	return nil
}

// answer descends through data and result to the series.
func (p *prometheus) answer(depth int) error {
	return p.members(func(key string, inArray bool) error {
		switch key = strings.ToLower(key); {
		case inArray:
			p.sawResult = true
			return p.series()
		case (key == "data" || key == "result") && depth < 2:
			p.sawResult = p.sawResult || key == "result"
			return p.answer(depth + 1)
		case key == "error", key == "resulttype":
			return p.verdict(key)
		case key == "warnings":
			return p.warnings()
		case key == "ispartial":
			return p.partialMark()
		}
		return p.skip()
	})
}

func (p *prometheus) verdict(key string) error {
	var text string
	switch err := p.decode(&text); {
	case err != nil:
		return err
	case key == "error" && text != "":
		return p.errorf("the query failed%s", p.doc.Detail(errors.New(textfile.Quote(text))))
	case text == "scalar" || text == "string":
		return p.errorf("the query gave one value; it must give a series for each pair of locations")
	}
	return nil
}

// warnings are how Prometheus, Thanos and Mimir tell of a store that did not answer.
func (p *prometheus) warnings() error {
	var warnings []string
	if err := p.decode(&warnings); err != nil {
		return err
	}
	// Before Prometheus had "infos", its hints on style came as warnings.
	i := slices.IndexFunc(warnings, func(w string) bool { return !strings.HasPrefix(w, "PromQL info:") })
	if i < 0 {
		return nil
	}
	return p.partial("has a warning" + p.doc.Detail(errors.New(textfile.Quote(warnings[i]))))
}

// partialMark is how VictoriaMetrics tells of it.
func (p *prometheus) partialMark() error {
	var partial bool
	if err := p.decode(&partial); err != nil || !partial {
		return err
	}
	return p.partial("says isPartial")
}

func (p *prometheus) partial(evidence string) error {
	if !p.settings.AllowPartial {
		return p.errorf("the answer may be partial, since it %s; repeat the query, or set %s to plan without what is missing",
			evidence, p.settings.name("allowPartial"))
	}
	p.summary.assume("%s: the answer may be partial, since it %s; traffic may be missing", p.file.name, evidence)
	return nil
}

func (p *prometheus) series() error {
	labels := map[string]string{}
	var points []promPoint
	onePoint := func(string, bool) error {
		if len(points) > MaxSamples/5 {
			return p.errorf("a series is past its limit of %d samples", MaxSamples/5)
		}
		points = append(points, promPoint{})
		return p.decode(&points[len(points)-1])
	}
	err := p.members(func(key string, _ bool) error {
		switch strings.ToLower(key) {
		case "metric":
			return p.members(func(name string, _ bool) error { return p.label(labels, name) })
		case "value":
			return onePoint("", false)
		case "values":
			return p.members(onePoint)
		}
		return p.skip()
	})
	if err != nil {
		return err
	}
	return p.add(promSeries{offset: p.decoder.InputOffset(), labels: labels, points: points})
}

func (p *prometheus) label(labels map[string]string, name string) error {
	if len(labels) >= maxLabels {
		return p.errorf("a series is past its limit of %d labels", maxLabels)
	}
	var value string
	err := p.decode(&value)
	labels[name] = strings.TrimSpace(value)
	return err
}
