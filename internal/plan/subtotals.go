package plan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/internal/textfile"
)

// sums has the traffic of the sites so far: since the last row of sums, and in all.
type sums struct {
	group, all [2]float64
	groupSites int
}

func (s *sums) add(traffic [2]float64) {
	for i, bps := range traffic {
		s.group[i] += bps
		s.all[i] += bps
	}
	s.groupSites++
}

func (s *sums) match(traffic [2]float64) bool {
	const rounding = 0.005
	near := func(sum [2]float64) bool {
		return math.Abs(sum[0]-traffic[0]) <= rounding*sum[0] && math.Abs(sum[1]-traffic[1]) <= rounding*sum[1]
	}
	return traffic[0]+traffic[1] > 0 && (near(s.group) || near(s.all))
}

// isTotal recognises a spreadsheet's row of sums. It has no levels, and says what it is. Or, in a sheet
// with coordinates, it has none and its traffic is that of the sites above. It takes the rows in order.
func (s *sheet) isTotal(row textfile.Row) bool {
	var traffic [2]float64
	for i, kind := range []siteColumn{outColumn, inColumn} {
		traffic[i], _ = s.rates[kind].Parse(row.Cell(s.column(kind))) // A site's fault shows when it is read.
	}
	has := func(kind siteColumn) bool { return !textfile.IsMissing(row.Cell(s.column(kind))) }
	label := row.Cell(slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	mentioned := textfile.MentionsTotal(label) || textfile.MentionsTotal(row.Cell(s.column(nameColumn)))
	var total bool
	switch {
	case has(levelsColumn):
	case textfile.IsTotal(label):
		total = true
	case has(latitudeColumn):
		total = mentioned && s.sums.groupSites > 1 && s.sums.match(traffic)
	case s.column(latitudeColumn) >= 0:
		total = mentioned || s.placed && s.sums.groupSites > 1 && s.sums.match(traffic)
	default:
		total = mentioned
	}
	if total {
		s.sums.group, s.sums.groupSites = [2]float64{}, 0
	} else {
		s.sums.add(traffic)
		s.placed = has(latitudeColumn)
	}
	return total
}
