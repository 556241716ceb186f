package export

import (
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/netplanner/netplanner/solver/model"
)

// WriteMaterials writes the bill of materials as CSV.
func (n Network) WriteMaterials(w io.Writer) error {
	var rows [][]any
	for _, item := range n.Materials() {
		row := []any{item.Kind, item.Level, item.Name, item.Action, nil, nil, round(item.Cost, 2)}
		if item.Quantity > 0 {
			row[4] = item.Quantity
		}
		if item.Km > 0 {
			row[5] = round(item.Km, 1)
		}
		rows = append(rows, row)
	}
	return writeCSV(w, []string{"kind", "level", "item", "action", "quantity", "km", "cost"}, rows)
}

// linkTable has the columns of every design, then those of the features that this one uses.
func (n Network) linkTable() (columns []string, rows [][]any) {
	columns = []string{
		"level", "from", "to", "type", "count", "capacityBps", "km", "cost", "forwardBps", "backwardBps",
		"utilizationPercent", "ospfWeight", "worstUtilizationPercent", "worstFailure",
	}
	links, backups := n.Links(), n.HasBackups()
	for _, l := range links {
		row := []any{
			l.Level.String(), n.Name(l.A), n.Name(l.B), n.Problem.LinkTypes[l.Type].Name, l.Count, l.Capacity,
			round(l.Km, 1), round(l.Cost, 2), round(l.Forward, 0), round(l.Backward, 0), round(100*l.Utilization(), 2),
			valueIf(l.Level == model.Backbone, l.Weight),
		}
		// Without backups, no failure adds to the load of an uplink.
		analysed := l.Level == model.Backbone || backups
		rows = append(rows, append(row, valueIf(analysed, round(100*l.WorstLoad/l.Capacity, 2)), valueIf(analysed, n.FailureName(l.WorstFailure))))
	}
	addColumn := func(used bool, name string, value func(Link) any) {
		if !used {
			return
		}
		columns = append(columns, name)
		for i, l := range links {
			rows[i] = append(rows[i], value(l))
		}
	}
	addColumn(n.Problem.Weights == model.PerDirection, "reverseOspfWeight", func(l Link) any {
		_, reverse := l.Weights()
		return valueIf(l.Level == model.Backbone, reverse)
	})
	addColumn(backups, "uplink", func(l Link) any { return valueIf(l.Level != model.Backbone, l.role()) })
	addColumn(n.Problem.MaxDelayMs > 0 || len(n.Problem.DelayLimits) > 0, "delayMs", func(l Link) any { return round(l.DelayMs, 3) })
	return columns, rows
}

// valueIf is nil where a column does not apply.
func valueIf(applies bool, value any) any {
	if applies {
		return value
	}
	return nil
}

// WriteLinks writes the links of all levels as CSV.
func (n Network) WriteLinks(w io.Writer) error {
	columns, rows := n.linkTable()
	return writeCSV(w, columns, rows)
}

// WriteExits writes the traffic that passes each location of each exit as CSV.
func (n Network) WriteExits(w io.Writer) error {
	if len(n.Problem.Exits) == 0 {
		return errors.New("the plan has no exits")
	}
	var rows [][]any
	for _, use := range n.Evaluation.Exits {
		rows = append(rows, []any{n.Problem.Exits[use.Exit].Name, n.Name(use.Location), round(use.Out, 0), round(use.In, 0), len(use.Nodes)})
	}
	return writeCSV(w, []string{"exit", "location", "outBps", "inBps", "backboneNodes"}, rows)
}

func round(x float64, decimals int) float64 {
	return math.Round(x*math.Pow10(decimals)) / math.Pow10(decimals)
}

// writeCSV takes cells that are strings, numbers or nil.
func writeCSV(w io.Writer, header []string, rows [][]any) error {
	var out strings.Builder
	out.WriteString(strings.Join(header, ",") + "\n")
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				out.WriteByte(',')
			}
			switch value := cell.(type) {
			case string:
				out.WriteString(textCell(value))
			case int:
				out.WriteString(strconv.Itoa(value))
			case float64:
				out.WriteString(strconv.FormatFloat(value, 'f', -1, 64))
			}
		}
		out.WriteByte('\n')
	}
	text := out.String()
	// Without a byte-order mark, Excel reads Köln as KÃ¶ln. ASCII needs none, and scripts prefer none.
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = "\uFEFF" + text
	}
	_, err := io.WriteString(w, text)
	return err
}

func textCell(text string) string {
	text = defuse(text)
	if strings.ContainsAny(text, `,;"`) || text != strings.TrimSpace(text) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// defuse keeps text from being run as a formula, by an apostrophe wherever a spreadsheet may start
// a cell: at the start, and after a semicolon, on which many locales split despite the quotes.
// Control characters, which could start a cell or a row as well, become spaces.
func defuse(text string) string {
	parts := strings.Split(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text), ";")
	for i, part := range parts {
		start := strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
		if strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
