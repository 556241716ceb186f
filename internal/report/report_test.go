package report

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func inputOf(p *model.Problem, d *model.Design) Input {
	e := solver.AnalyzeFailures(p, d)
	return Input{Network: export.Network{Problem: p, Design: d, Evaluation: e}, Result: result.Describe(p, d, e)}
}

func rendered(t *testing.T, write func(io.Writer, Input) error, in Input) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, in); err != nil {
		t.Fatal(err)
	}
	// html/template writes the last where it distrusts a value.
	for _, wrong := range []string{"NaN", "+Inf", "&#43;Inf", "ZgotmplZ"} {
		if strings.Contains(out.String(), wrong) {
			t.Errorf("the output holds %s", wrong)
		}
	}
	return out.String()
}

func TestTheMapIsPlainSVGWhateverTheNames(t *testing.T) {
	p, d := testdesign.New(30, 8, 4)
	testdesign.MakeHostile(p)
	testdesign.AddExit(p, testdesign.HostileNames[4], 0)
	in := inputOf(p, d)
	in.Costs.Currency, in.Costs.Period = testdesign.HostileNames[3], testdesign.HostileNames[4]
	in.Result.Plan, in.Previous = testdesign.HostileNames[4], in.Result
	decoder, titles := xml.NewDecoder(strings.NewReader(rendered(t, WriteSVG, in))), 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if start, ok := token.(xml.StartElement); ok {
			if !slices.Contains(strings.Fields("svg title desc g rect circle path text tspan"), start.Name.Local) {
				t.Errorf("unexpected element %s", start.Name.Local)
			}
			if start.Name.Local == "title" {
				titles++
			}
		}
	}
	if titles != 1+8+4+len(d.Links) {
		t.Errorf("%d titles, want one for the map and one for each router and backbone link", titles)
	}
}

func TestASingleFreeRouterWithNoTraffic(t *testing.T) {
	p, d := testdesign.New(5, 5, 0)
	p.Locations, p.SharedRisks, p.Survivability = p.Locations[:1], nil, model.Connected
	p.Traffic = model.Traffic{Send: []float64{0}, Receive: []float64{0}}
	p.Locations[0].SiteCost, p.Routers[0].Cost = 0, 0
	in := inputOf(p, &model.Design{Sites: d.Sites[:1]})
	in.Result.History = []result.Sample{{Cost: new(0.0)}}
	rendered(t, WriteSVG, in)
	if page := rendered(t, WriteHTML, in); !strings.Contains(page, "connects 1 location through 1 backbone router") {
		t.Error("the summary is missing")
	}
}

func TestTheChartStaysCloseToTheFinalFigures(t *testing.T) {
	r := &result.Result{Cost: result.Cost{Total: 1000}, LowerBound: 990, ElapsedSeconds: 10, History: []result.Sample{
		{Seconds: 1, Cost: new(9000.0), LowerBound: 10}, {Seconds: 2, Cost: new(8000.0), LowerBound: 20}, {Seconds: 5, Cost: new(1000.0), LowerBound: 990},
	}}
	c := (&view{Input: Input{Network: export.Network{Problem: &model.Problem{}}, Result: r}}).Chart()
	if c.low < 900 || c.high > 1100 {
		t.Errorf("the range is %g to %g", c.low, c.high)
	}
	for i, final := range []float64{1000, 990} {
		// The first two samples are out of range, so the line comes in from the edge half-way.
		if l := c.Lines[i]; l.End != c.y(final) || !strings.HasPrefix(l.Path, "M"+number(c.x(5))+" ") {
			t.Errorf("%s is %s", l.Label, l.Path)
		}
	}
}

func BenchmarkWriteHTML7590(b *testing.B) {
	in := inputOf(testdesign.New(7590, 40, 60))
	for b.Loop() {
		if err := WriteHTML(io.Discard, in); err != nil {
			b.Fatal(err)
		}
	}
}
