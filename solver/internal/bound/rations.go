package bound

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
)

// rations limits the dear families of rows, which are vital on some plans and idle on others. Below the
// first node of a program, a family's share of a worker's effort follows its share of what the bounds gain.
type rations struct {
	families []*ration
	all      account
	// booked is the worker's effort at the last solve.
	booked int
}

// account holds sums that fade, so that the shares follow the search.
type account struct{ gain, effort float64 }

func (a *account) book(gain float64, effort int) {
	a.gain, a.effort = rationMemory*a.gain+gain, rationMemory*a.effort+float64(effort)
}

type ration struct {
	relax.Separator
	account
	// added holds the rows found since the last solve.
	added []violated
}

type violated struct {
	row *program.Row
	by  float64
}

func newRations(families []relax.Separator) rations {
	var r rations
	for _, family := range families {
		r.families = append(r.families, &ration{Separator: family})
	}
	return r
}

// separate asks the families that are within their rations at the point, whose values are x.
func (r *rations) separate(p *relax.Point, x []float64) (rows []*program.Row) {
	for _, f := range r.families {
		if f.effort > leastRation*r.all.effort && f.effort*r.all.gain >= rationFactor*f.gain*r.all.effort {
			continue
		}
		began := p.Effort
		for _, row := range f.Separate(p) {
			rows, f.added = append(rows, row), append(f.added, violated{row, row.Violation(x)})
		}
		f.effort += float64(p.Effort - began)
	}
	return rows
}

// solved books what a solve has gained. Of that, a new row has brought at most its violation times its multiplier.
func (r *rations) solved(solve *program.Workspace, gain float64, effort int) {
	if math.IsInf(gain, 1) {
		gain = 0
	}
	for _, f := range r.families {
		own := 0.0
		for _, v := range f.added {
			own += v.by * solve.Multiplier(v.row)
		}
		f.book(min(own, gain), 0)
		f.added = f.added[:0]
	}
	r.all.book(gain, effort-r.booked)
	r.booked = effort
}
