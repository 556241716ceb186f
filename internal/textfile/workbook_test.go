package textfile

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func workbook(t testing.TB) []byte {
	book := excelize.NewFile()
	_, first := book.NewSheet("Old")
	_, second := book.NewSheet("Sites")
	thousands, third := book.NewStyle(&excelize.Style{NumFmt: 3})
	for _, err := range []error{
		first, second, third,
		book.SetSheetRow("Sheet1", "A1", &[]any{"Read me"}),
		book.SetSheetRow("Old", "A1", &[]any{"a", "b"}),
		book.SetSheetVisible("Old", false),
		book.SetSheetRow("Sites", "A2", &[]any{"a", "b", "c"}),
		book.SetSheetRow("Sites", "A3", &[]any{"x, \"y\"\nz", 1234.56}),
		book.SetCellStyle("Sites", "B3", "B3", thousands),
		book.SetSheetRow("Sites", "A5", &[]any{"w", 1.234}),
		book.SetCellFormula("Sites", "C5", "B5*2"),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestWorkbookIsReadByItsStoredValues(t *testing.T) {
	doc, err := File{Name: "f", Data: workbook(t)}.Decode(Verbose)
	if err != nil {
		t.Fatal(err)
	}
	table, ok := doc.FindTable(func(cells []string) bool { return slices.Contains(cells, "b") })
	if !ok || table.Name != `f, sheet "Sites"` {
		t.Fatalf("found %+v", table)
	}
	got := map[int][]string{}
	for row, err := range table.Rows() {
		if err != nil {
			t.Fatal(err)
		}
		got[row.Line] = slices.Clone(row.Cells)
	}
	if diff := cmp.Diff(map[int][]string{3: {`x, "y" z`, "1234.56", ""}, 5: {"w", "1.2340", uncomputed}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestWorkbookKeepsTheLimits(t *testing.T) {
	for want, fill := range map[string]func(book *excelize.File, row int) error{
		"once decompressed": func(book *excelize.File, row int) error {
			cell, _ := excelize.CoordinatesToCellName(1, row)
			return book.SetCellStr("Sheet1", cell, strings.Repeat("x", 30000)+cell)
		},
		"as CSV": func(book *excelize.File, row int) error {
			cell, _ := excelize.CoordinatesToCellName(1, row)
			return book.SetCellStr("Sheet1", cell, strings.Repeat("x", 30000))
		},
	} {
		book := excelize.NewFile()
		for row := 1; row <= 50; row++ {
			if err := fill(book, row); err != nil {
				t.Fatal(err)
			}
		}
		data, _ := book.WriteToBuffer()
		_, err := File{Data: data.Bytes(), Limit: 1 << 20}.Decode(Verbose)
		wantError(t, want, err, "limit of 1 MiB "+want)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(workbook(f))
	f.Add([]byte("a,b\n,Mbit/s\n--START (1)--\n\xe4,2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := File{Data: data, Limit: 1 << 20}.Decode(Discreet)
		if err != nil {
			return
		}
		if table, ok := doc.FindTable(func(cells []string) bool { return len(cells) > 1 }); ok {
			for row, err := range table.Rows() {
				if err == nil && row.Line <= table.Header.Line {
					t.Errorf("row %d is above the header", row.Line)
				}
			}
		}
	})
}
