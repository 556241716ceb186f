package report

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/netplanner/netplanner/solver/model"
)

// digits is a number that JSON writes to twelve digits, which is finer than the verifier's tolerance.
type digits float64

func (d digits) MarshalJSON() ([]byte, error) {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(float64(d), 'e', 11, 64), 64)
	format := byte('f')
	if -1e-3 < rounded && rounded < 1e-3 && rounded != 0 {
		format = 'e'
	}
	return strconv.AppendFloat(nil, rounded, format, -1, 64), err
}

// standIn has the parents of several access sites, and no failure of its own.
type standIn struct {
	Parent int `json:"parent"`
	Backup int `json:"backup"`
}

// matrix has a rate for each of listedTraffic's pairs.
type matrix struct {
	Name  string   `json:"name"`
	Rates []digits `json:"rates"`
}

// listedTraffic is all traffic besides the gravity model's. Its ends are numbered through the locations,
// then the exits, then the stand-ins.
type listedTraffic struct {
	StandIns []standIn `json:"standIns"`
	// Pairs holds a source and a destination by turns.
	Pairs    []int    `json:"pairs"`
	Matrices []matrix `json:"matrices"`
}

// listedTraffic keeps the page from growing with the square of the access sites. Where u and v have the
// stand-ins U and V, the pair u→v is listed as u→V plus U→v minus U→V. That gives the same loads while u
// or v fares as its stand-in does, and a single failure parts at most one site from its own.
func (v *view) listedTraffic() listedTraffic {
	standIns, standInOf := v.standIns()
	sums := v.sumPairs(standInOf)
	if plain := len(v.Problem.Traffic.Pairs) + 2*len(v.Problem.Traffic.Exits); len(standIns) > 0 && plain < len(sums) {
		standIns, sums = nil, v.sumPairs(nil)
	}
	t := listedTraffic{StandIns: append([]standIn{}, standIns...), Pairs: []int{}}
	for _, m := range v.Problem.Matrices() {
		t.Matrices = append(t.Matrices, matrix{printable(m.Name), []digits{}})
	}
	for _, ends := range slices.SortedFunc(maps.Keys(sums), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }) {
		t.Pairs = append(t.Pairs, ends[0], ends[1])
		for i, rate := range sums[ends] {
			t.Matrices[i].Rates = append(t.Matrices[i].Rates, rate)
		}
	}
	return t
}

// standIns gives each access site one, unless a shared risk could part it and another from theirs at once.
func (v *view) standIns() ([]standIn, map[int]int) {
	atRisk := map[int]bool{}
	for _, risk := range v.Problem.SharedRisks {
		for _, ends := range risk.Links {
			atRisk[ends[0]], atRisk[ends[1]] = true, true
		}
	}
	var standIns []standIn
	first := len(v.Design.Sites) + len(v.Problem.Exits)
	numbers, standInOf := map[standIn]int{}, map[int]int{}
	for u, site := range v.Design.Sites {
		if site.Level != model.Access || atRisk[u] {
			continue
		}
		s := standIn{site.Parent, backupParent(site)}
		if _, known := numbers[s]; !known {
			numbers[s] = first + len(standIns)
			standIns = append(standIns, s)
		}
		standInOf[u] = numbers[s]
	}
	return standIns, standInOf
}

func backupParent(site model.Site) int {
	if site.HasBackup() {
		return site.Backup.Parent
	}
	return model.None
}

// sumPairs returns each pair's rate in each matrix.
func (v *view) sumPairs(standInOf map[int]int) map[[2]int][]digits {
	matrices, sums := v.Problem.Matrices(), map[[2]int][]digits{}
	for i, m := range matrices {
		add := func(from, to int, rate float64) {
			if rate == 0 {
				return
			}
			ends := [2]int{from, to}
			if sums[ends] == nil {
				sums[ends] = make([]digits, len(matrices))
			}
			sums[ends][i] += digits(rate)
		}
		for _, d := range m.Pairs {
			from, to := standInOf[d.From], standInOf[d.To]
			if from == 0 || to == 0 {
				add(d.From, d.To, d.Rate)
				continue
			}
			add(d.From, to, d.Rate)
			add(from, d.To, d.Rate)
			add(from, to, -d.Rate)
		}
		for _, d := range m.Exits {
			add(d.Location, len(v.Design.Sites)+d.Exit, d.Out)
			add(len(v.Design.Sites)+d.Exit, d.Location, d.In)
		}
	}
	return sums
}
