package textfile

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/internal/textfile/savedas"
)

func wantError(t *testing.T, what any, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("%q: got error %v; want one with %q", what, err, part)
	}
}

func TestDecodeReadsEveryEncoding(t *testing.T) {
	const text = "name,cost\nKöln,5 €\nSão Paulo,7"
	for name, data := range savedas.Files(text) {
		doc, err := File{Data: data}.Decode(Verbose)
		if err != nil || doc.Text != text || doc.Legacy != (name == "Windows-1252") {
			t.Errorf("%s: got %+v, %v", name, doc, err)
		}
	}
}

func TestDecodeTakesTheNamedEncoding(t *testing.T) {
	data := []byte("\xd2\xf3\xeb\xe0")
	if doc, err := (File{Data: data, Encoding: "cp1251"}).Decode(Verbose); err != nil || doc.Text != "Тула" || doc.EncodingNotes("it") != nil {
		t.Errorf("got %+v, %v", doc, err)
	}
	if doc, _ := (File{Data: data}).Decode(Verbose); len(doc.EncodingNotes("it")) != 1 {
		t.Error("the guess is not named")
	}
	_, err := File{Data: data, Encoding: "utf-8"}.Decode(Verbose)
	wantError(t, "utf-8", err, "is not valid utf-8")
}

func TestARowOfUnitsJoinsTheHeader(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n,Mbit/s\nx,1":                  "a|b (Mbit/s) x",
		"a;b\n\n[deg];[Gbps]\nx;1":           "a|b (Gbps) x",
		"a,b\n,km\nx,1\na,b\n,km\ny,2":       "a|b (km) x y",
		"a,b,unit\nx,n/a,Mbit/s\ny,1,Gbit/s": "a|b|unit x y",
		"a,b\nGB,\ny,1":                      "a|b GB y",
	} {
		table := tableOf(t, text)
		got := strings.Join(table.Header.Cells, "|")
		for row, err := range table.Rows() {
			if err != nil {
				t.Fatal(err)
			}
			got += " " + row.Cell(0)
		}
		if got != want {
			t.Errorf("%q: got %q; want %q", text, got, want)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	packed := savedas.Gzip([]byte(strings.Repeat("a,b\n", 1000)))
	for want, data := range map[string][]byte{
		"f: is empty":                    []byte("\ufeff \n"),
		"is not text":                    {1, 0, 0, 7, 9, 200, 0, 3},
		"save it as CSV":                 []byte("PK\x03\x04..."),
		"is a PDF document":              []byte("%PDF-1.7"),
		"damaged or truncated gzip":      packed[:len(packed)-5],
		"limit of 1 MiB once decompress": bytes.Repeat(packed, 1000),
		"limit of 1 MiB as UTF-8":        bytes.Repeat([]byte{0x80}, 1<<19),
		"larger than the limit of 1 MiB": make([]byte, 1<<20+1),
	} {
		_, err := File{Name: "f", Data: data, Limit: 1 << 20}.Decode(Verbose)
		wantError(t, want, err, want)
	}
}

// BenchmarkBomb shows the time and memory that refusing 16 GiB of zeros takes.
func BenchmarkBomb(b *testing.B) {
	bomb := File{Data: bytes.Repeat(savedas.Gzip(make([]byte, 16<<20)), 1024)}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := bomb.Decode(Verbose); err == nil {
			b.Fatal("the bomb was accepted")
		}
	}
}

func tableOf(t *testing.T, text string) *Table {
	t.Helper()
	table, ok := (&Document{Name: "f", Text: text, Echo: Verbose}).FindTable(func(cells []string) bool { return slices.Contains(cells, "b") })
	if !ok {
		t.Fatalf("no header in %q", text)
	}
	return table
}

func TestRowsKnowTheirLines(t *testing.T) {
	var got []string
	var lines []int
	for row, err := range tableOf(t, "title\n\na;b\n\"x\ny\";\"say \"\"hi\"\"\"\n\n;\n#1;z\n").Rows() {
		if err != nil {
			t.Fatal(err)
		}
		got, lines = append(got, row.Cells...), append(lines, row.Line)
	}
	if !slices.Equal(got, []string{"x\ny", `say "hi"`, "#1", "z"}) || !slices.Equal(lines, []int{4, 8}) {
		t.Errorf("got %q on lines %v", got, lines)
	}
}

func TestRowsRefuse(t *testing.T) {
	for body, want := range map[string]string{
		"1,2\n3,\"4\n5,6\n":              "line 3: a quote is never closed",
		"1,\"2\n3,\"4\"\n":               "line 2: a quote is not closed",
		"1,2,5\n":                        "line 2: has 3 cells but the header has 2",
		strings.Repeat("x", 3<<20):       "line 2: has a cell longer than the limit",
		strings.Repeat(",", 1<<17) + "x": "limit of 65536 columns",
	} {
		var last error
		for _, err := range tableOf(t, "a,b\n"+body).Rows() {
			last = err
		}
		wantError(t, want, last, want)
	}
}

func TestNumbers(t *testing.T) {
	const unclear, bad = "set the mark to Point or Comma", "is not a number"
	for _, c := range []struct{ separator, other, setting, number, want string }{
		{",", "1", "", "1.234", "1.234"},
		{";", "1", "", "1,234", "1.234"},
		{";", "1", "", "1.234", unclear},
		{",", "1", "", "1,234", unclear},
		{"\t", "1", "", "1,234", unclear},
		{";", "2.5", "", "1.234", "1.234"},
		{";", "2,5", "", "1.234", "1234"},
		{";", "2.5", "", "1,234", "1234"},
		{"\t", "0,125", "", "1,234", "1.234"},
		{",", "1", "Point", "1,234", "1234"},
		{";", "1", "Comma", "1.234", "1234"},
		{";", "1", "", "1.234.567,5", "1234567.5"},
		{",", "1", "", "1,234,567", "1234567"},
		{";", "1", "", "1\u202f234,5", "1234.5"},
		{";", "1", "", "1'234.5", "1234.5"},
		{";", "1", "", "1,5E+06", "1.5E+06"},
		{",", "1", "", "1.2.3", bad},
	} {
		table := tableOf(t, "a"+c.separator+"b\n\""+c.number+"\"\n\""+c.other+"\"\n")
		got, err := table.Numbers([]int{0}, c.setting, "the mark").Plain(c.number)
		if c.want == unclear || c.want == bad {
			wantError(t, c, err, c.want)
		} else if err != nil || got != c.want {
			t.Errorf("%q: got %q, %v", c, got, err)
		}
	}
}

func TestTimes(t *testing.T) {
	want := time.Date(2026, time.March, 31, 14, 30, 0, 0, time.UTC)
	for _, text := range []string{
		"2026-03-31T14:30:00Z", "2026-03-31T16:30:00+02:00", "2026-03-31T09:30:00.000-0500", "2026-03-31 14:30", "2026-03-31T14:30:00",
		"2026/03/31 14:30:00", "31.03.2026 14:30", "31.3.26 14:30", "31/03/2026 14:30", "3/31/2026 2:30 PM", "3/31/26, 2:30:00\u202fp.m.",
		"31-Mar-2026 14:30", "March 31st, 2026 at 2:30pm", "Tue, 31 Mar 2026 14:30:00 GMT", "Tue Mar 31 14:30:00 UTC 2026",
		"2026-03-31 16:30:00 +0200 CEST", "2026-03-31 16:30 CEST", "20260331-1430", "20260331T143000Z", "20260331143000",
		"2026-03-31 16:30 CEST+02:00", "2026-03-31 16:30:00 GMT+0200 (CEST)", "2026-03-31 09:30 CDT-05:00", "2026-03-31 10:30 AM EDT",
		"2026-03-31T16:30+02:00[Europe/Berlin]", "2026-03-31 14:30:00.000000", "2026-03-31 20:00 UTC+5:30",
		"1774967400", "1774967400.0", "1774967400000", "1774967400000000000", "46112.604166667", "46112,604166667",
	} {
		if got, err := new(Times).Parse(text); err != nil || !got.Equal(want) {
			t.Errorf("%q reads as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"yesterday", "2026-02-30", "14:30", "2026-03-31 25:00", "2026-03-31 14:30 XYZ", "2026-03-31 14:30 IST", "-5", "NaN"} {
		_, err := new(Times).Parse(text)
		wantError(t, text, err, "is not a date")
	}
}

func TestDateOrder(t *testing.T) {
	_, err := (&Times{Setting: "order"}).Parse("01/02/2026")
	wantError(t, "01/02/2026", err, "set order to DayFirst or MonthFirst")
	for want, times := range map[time.Month][]Times{
		time.February: {{Order: "DayFirst"}, {Others: slices.Values([]string{"01/02/2026", "13/02/2026 10:00"})}},
		time.January:  {{Order: "MonthFirst"}, {Others: slices.Values([]string{"01/13/2026"})}},
	} {
		for _, reader := range times {
			if got, err := reader.Parse("01/02/2026"); err != nil || got.Month() != want {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		}
	}
}

func TestUnitOf(t *testing.T) {
	mega := Unit{Known: true, Exponent: 6}
	for label, want := range map[string]Unit{
		"mbps": mega, "MBPS": mega, "Mbit/s": mega, "Rate (Mb/s)": mega, "rate_mbps": mega, "rateMbps": mega, "MBITPERSEC": mega,
		"bps": {Known: true}, "if_bits_per_second": {Known: true}, "Gbit/s": {Known: true, Exponent: 9},
		"bytesPerSecond": {Known: true, Bytes: true}, "MB/s": {Known: true, Exponent: 6, Bytes: true},
		"BYTES": {Known: true, Bytes: true, Volume: true}, "octets": {Known: true, Bytes: true, Volume: true},
		"MBps": {}, "rate": {}, "orbits": {}, "PACKETS": {}, "": {},
	} {
		if got := UnitOf(label); got != want {
			t.Errorf("UnitOf(%q) = %+v; want %+v", label, got, want)
		}
	}
}

func FuzzTimes(f *testing.F) {
	f.Add("Tue, 31 Mar 2026 2:30:00.5 pm +02:00")
	f.Add("1774967400")
	f.Fuzz(func(t *testing.T, text string) {
		if parsed, err := new(Times).Parse(text); err == nil && (parsed.Year() < 1899 || parsed.Year() > 10000) {
			t.Errorf("%q reads as %v", text, parsed)
		}
	})
}
