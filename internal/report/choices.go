package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/netplanner/netplanner/internal/compare"
	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/internal/result"
)

// Choices is what a comparison of variations shows.
type Choices struct {
	*compare.Comparison
	// Date is when it is written, and Version that of netplanner.
	Date    time.Time
	Version string
}

// WriteChoicesHTML writes the chart and the table.
func WriteChoicesHTML(w io.Writer, c Choices) error { return render(w, "choices", choicesView{c}) }

// WriteChoicesSVG writes the chart alone.
func WriteChoicesSVG(w io.Writer, c Choices) error {
	return render(w, "choices-chart", choicesView{c}.Chart(false))
}

type choicesView struct{ Choices }

// Name is that of the plan.
func (v choicesView) Name() string { return printable(cmp.Or(v.Plan, "Network")) }

// Note tells how to read the figures.
func (v choicesView) Note() string {
	if units := v.Units(); units != "" {
		return "Costs are " + notXML.Replace(units) + ". " + compare.Method
	}
	return compare.Method
}

// Causes tell why choices are infeasible.
func (v choicesView) Causes() []string {
	var causes []string
	for _, c := range v.Comparison.Choices {
		for _, cause := range c.Causes {
			causes = append(causes, printable(c.Name+" is infeasible: "+cause))
		}
	}
	return causes
}

// Table has a row for each choice.
func (v choicesView) Table() table {
	t := table{
		ID: "choices", Title: "The figures", Fold: math.MaxInt, Fixed: true,
		Note:     "The difference is between the designs found. The proof is about the cheapest designs possible.",
		Headings: []string{"Choice", "Cost", "Bound", "Gap", "Worst failure loses", "Worst load", "Difference", "Proof"},
	}
	none := numeric("", 0)
	for _, c := range v.Comparison.Choices {
		row := []cell{text(printable(c.Name)), none, none, none, {}, none, none, text(c.Proof())}
		if c.Figures != nil {
			copy(row[1:], []cell{
				numeric(result.Money(c.Cost), 0), numeric(result.Money(c.LowerBound), 0), numeric(c.Gap(), 0),
				text(notXML.Replace(c.Loss())), share(c.WorstUtilizationPercent/100, 1.000005), numeric(c.Change(), 0),
			})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// choicesChart has two bars for each choice: its cost, of which the bound is the dark part, and its worst loss.
type choicesChart struct {
	Title, Units                     string
	Width, Height, Bottom, CostWidth float64
	// LossAt is the corner of the loss bar in a row, which is below the cost's on a narrow screen.
	LossX, LossY, LossWidth float64
	Narrow                  bool
	// Plan spans the plan's own bound and cost. A choice whose light part misses it differs for certain.
	PlanFrom, PlanWidth float64
	Rows                []choiceBars
}

type choiceBars struct {
	Name, Proof, CostText, LossText string
	Top, Bound, Cost, Loss          float64
	Solved, Overloads               bool
}

// Chart lays the bars out side by side, or for a narrow screen one below the other.
func (v choicesView) Chart(narrow bool) choicesChart {
	const top, roomForCost = 58, 96
	c, rowHeight := choicesChart{Width: 980, CostWidth: 580, LossX: 620, LossWidth: 110, Narrow: narrow}, 62.0
	if narrow {
		c, rowHeight = choicesChart{Width: 360, CostWidth: 328, LossY: 40, LossWidth: 90, Narrow: narrow}, 92
	}
	c.Title, c.Units = v.Name(), notXML.Replace(strings.TrimSpace("Cost "+v.Units()))
	dearest := math.SmallestNonzeroFloat32
	for _, choice := range v.Comparison.Choices {
		if choice.Figures != nil {
			dearest = max(dearest, choice.Cost)
		}
	}
	length := func(cost float64) float64 { return math.Round(10*(c.CostWidth-roomForCost)*cost/dearest) / 10 }
	for i, choice := range v.Comparison.Choices {
		row := choiceBars{Name: netmap.Shorten(printable(choice.Name), 200), Proof: choice.Proof(), Top: top + float64(i)*rowHeight}
		if choice.Figures != nil {
			row.Solved, row.Overloads = true, choice.WorstUtilizationPercent > 100.0005
			row.Bound, row.Cost, row.CostText = length(choice.LowerBound), length(choice.Cost), result.Money(choice.Cost)
			row.Loss = math.Round(c.LossWidth*choice.LossPercent()/10) / 10
			row.LossText = fmt.Sprintf("%s lost, links up to %s", result.RoughLoss(choice.LossPercent()), percent(choice.WorstUtilizationPercent/100))
		}
		c.Rows = append(c.Rows, row)
	}
	c.PlanFrom, c.PlanWidth = c.Rows[0].Bound, max(2, math.Round(10*(c.Rows[0].Cost-c.Rows[0].Bound))/10)
	c.Bottom = top + float64(len(c.Rows))*rowHeight
	c.Height = c.Bottom + 40
	return c
}
