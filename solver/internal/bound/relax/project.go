package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// shadow is a choice of a pooled site whose parent is not closed for good.
type shadow struct {
	column, parent  int32
	surcharge, open float64
}

// shadows holds the pooled sites' choices at a point, pool by pool and site by site.
type shadows struct {
	// open are the choices whose parents are open at all, and closed the others.
	open, closed []shadow
	// sites delimits each site's choices, and pools each pool's sites.
	sites []struct{ open, closed int }
	pools []int
	// values holds a row's values, by column.
	values []float64
	varied []int
}

// fillShadows gives each pooled site to its cheapest open parents.
func (p *Point) fillShadows() {
	h := &p.shadows
	h.open, h.closed, h.sites, h.pools = h.open[:0], h.closed[:0], append(h.sites[:0], struct{ open, closed int }{}), append(h.pools[:0], 0)
	for _, pool := range p.pools {
		for _, u := range pool.clients {
			left := 1.0
			for i := p.clients[u].first; i < p.clients[u].end; i++ {
				ch := &p.choices[i]
				if p.state.IsZero(ch.column) {
					continue
				}
				s := shadow{int32(ch.column), int32(ch.parent), p.surcharge(i), p.x[p.parents[ch.parent].open]}
				if s.open > tolerance {
					p.x[ch.column] = min(left, s.open)
					left -= p.x[ch.column]
					h.open = append(h.open, s)
				} else {
					h.closed = append(h.closed, s)
				}
			}
			h.sites = append(h.sites, struct{ open, closed int }{len(h.open), len(h.closed)})
		}
		h.pools = append(h.pools, len(h.sites)-1)
	}
	if len(p.pools) > 0 && len(h.values) < len(p.Cost) {
		h.values = make([]float64, len(p.Cost))
	}
}

// price is a choice's surcharge times rate, less its value in the row at hand.
func (h *shadows) price(s *shadow, rate float64) float64 {
	return rate*s.surcharge - h.values[s.column]
}

// fill gives a site to its open parents by ascending price. It returns the price at which the site
// is used up, and the mean price.
func (h *shadows) fill(site int, rate float64) (critical, mean float64) {
	open := h.open[h.sites[site].open:h.sites[site+1].open]
	critical = math.Inf(-1)
	left := 1.0
	for left > tolerance {
		next, share := math.Inf(1), 0.0
		for i := range open {
			if price := h.price(&open[i], rate); price == next {
				share += open[i].open
			} else if price > critical && price < next {
				next, share = price, open[i].open
			}
		}
		if share == 0 {
			break
		}
		share = min(share, left)
		critical, mean, left = next, mean+share*next, left-share
	}
	if math.IsInf(critical, -1) {
		return 0, 0
	}
	return critical, mean + left*critical
}

// boundPool adds to the sum an upper bound on the values of a pool's choices. For any rate ≥ 0 those
// come to rate·cost − Σ price, and for any level a site's price is at least
//
//	level − Σ over its choices with a lower price of (level − price)·open(parent),
//
// since it pays less than the level only at an open parent. The critical price is the tightest level.
func (s *collector) boundPool(index int, rate float64) {
	h := &s.shadows
	s.sum.Add(s.pools[index].column, rate*s.pools[index].spread)
	for site := h.pools[index]; site < h.pools[index+1]; site++ {
		critical, _ := h.fill(site, rate)
		s.sum.AddConstant(-critical)
		from, to := h.sites[site], h.sites[site+1]
		for _, choices := range [][]shadow{h.open[from.open:to.open], h.closed[from.closed:to.closed]} {
			for i := range choices {
				if saving := critical - h.price(&choices[i], rate); saving > 0 {
					s.sum.Add(s.parents[choices[i].parent].open, saving)
				}
			}
		}
	}
}

// project returns a row without shadow columns that follows from the given one, which is violated, or
// nil if too little of the violation is left.
func (s *collector) project(row *program.Row) *program.Row {
	h, violation, shadowed := &s.shadows, row.Violation(s.x), false
	for i, column := range row.Columns {
		if int(column) >= s.firstShadow {
			h.values[column], shadowed = row.Values[i], true
		}
	}
	if !shadowed {
		return row
	}
	for i, column := range row.Columns {
		if int(column) < s.firstShadow {
			s.sum.Add(int(column), row.Values[i])
		}
	}
	left := violation
	for i := range s.pools {
		if rate, loss, valued := s.rateFor(i, violation/float64(len(s.pools))); valued {
			s.boundPool(i, rate)
			left -= loss
		}
	}
	for _, column := range row.Columns {
		h.values[column] = 0
	}
	projected := s.sum.AtLeast(row.Lower, s.state)
	projected.Origin = row.Origin
	if left < violation/10 || left < s.minViolation/2 || projected.Violation(s.x) < tolerance/2 {
		return nil
	}
	return projected
}

// rateFor picks the rate at which a pool's cost stands in for its values. A lower rate makes a row
// that reaches further from the point, so it takes the lowest that loses little at the point.
func (s *collector) rateFor(index int, allowed float64) (rate, loss float64, valued bool) {
	h, p := &s.shadows, s.pools[index]
	slack, swing, atPoint := s.x[p.column]*p.spread, 0.0, 0.0
	h.varied = h.varied[:0]
	for site := h.pools[index]; site < h.pools[index+1]; site++ {
		from, to := h.sites[site], h.sites[site+1]
		least, most, cost, value := math.Inf(1), math.Inf(-1), 0.0, 0.0
		for _, c := range h.open[from.open:to.open] {
			v := h.values[c.column]
			least, most, valued = min(least, v), max(most, v), valued || v != 0
			cost, value = cost+c.surcharge*s.x[c.column], value+v*s.x[c.column]
		}
		for i := from.closed; i < to.closed && !valued; i++ {
			valued = h.values[h.closed[i].column] != 0
		}
		if most > least {
			h.varied, swing, atPoint = append(h.varied, site), swing+most-least, atPoint+value
		} else {
			slack -= cost
		}
	}
	s.Effort += 1 + len(p.clients)/20 + len(h.varied)/10
	loss = math.Inf(1)
	for try := 0.0; loss > allowed; try = max(4*try, swing/p.spread) {
		bound := try * slack
		for _, site := range h.varied {
			_, mean := h.fill(site, try)
			bound -= mean
		}
		if bound-atPoint > loss+allowed*1e-6 || try*p.spread > steepestPoolRate*swing {
			break
		}
		rate, loss = try, bound-atPoint
		if swing == 0 || p.spread == 0 {
			break
		}
	}
	return rate, loss, valued
}
