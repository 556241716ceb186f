package textfile

import (
	"regexp"
	"strings"
)

// binaryFormats are known by their first bytes.
var binaryFormats = []struct{ magic, cause string }{
	{"\xd0\xcf\x11\xe0", "is an xls workbook, or one with a password; save it as CSV or xlsx"},
	{"%PDF-", "is a PDF document; export the table as CSV or xlsx"},
	{"PAR1\x15", "is a Parquet file; export it as CSV"},
	{"SQLite format 3", "is an SQLite database; export the table as CSV"},
	{"\x0c\xa5", "is a binary nfdump file; print it with nfdump -o csv"},
	{"\xd4\xc3\xb2\xa1", "is a packet capture; have a flow collector read it"},
	{"\x0a\x0d\x0d\x0a", "is a packet capture; have a flow collector read it"},
	{"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it, or use gzip"},
	{"\xfd7zXZ", "is compressed with xz; unpack it, or use gzip"},
	{"BZh91AY", "is compressed with bzip2; unpack it, or use gzip"},
	{"7z\xbc\xaf", "is a 7z archive; unpack it"},
}

func binaryFormat(data string) string {
	for _, format := range binaryFormats {
		if strings.HasPrefix(data, format.magic) {
			return format.cause
		}
	}
	return ""
}

// textFormats are tried in order on the start of a text.
var textFormats = []struct{ pattern, name string }{
	{`(?i)<graphml`, "GraphML, which netplanner import graph reads"},
	{`(?m)^\s*graph\s*\[`, "GML, which netplanner import graph reads"},
	{`^\?SNDlib|sndlib\.zib\.de`, "an SNDlib file, which netplanner import sndlib and --traffic read"},
	{`(?i)<!doctype html|<html`, "an HTML page, such as a server's login or error page"},
	{`^\s*<`, "XML"},
	{`(?i)LS age:|Link State ID:|OSPF database, Area`, "an OSPF database, which netplanner import ospf reads"},
	{`"?kind"?:\s*"?NetworkPlan`, "a NetworkPlan, which -f takes"},
	{`"lowerBound":|(?m)^lowerBound:`, "a result, which --result and --previous take"},
	{`"resultType"|"peer_ip_src"|"sampler_address"`, "measured traffic, which --traffic takes"},
	{`(?s)^\s*\{.*"nodes"\s*:\s*\[`, "node-link JSON, which netplanner import graph reads"},
	{`(?m)^# (HELP|TYPE) \w+`, "the metrics page of an exporter; let Prometheus scrape it, and give the answer of its query_range API"},
	{`^\s*[\[{]\s*["{\[]`, "JSON"},
	{`(?im)^[^:\n]*\b(lat|latitude)"?[,;\t][^:\n]*$`, "a list of sites, which netplanner init reads"},
	{`(?im)^[^:\n]*\b(from|source|src|peer_src_ip)"?[,;\t][^:\n]*$`, "a table of traffic or links, which --traffic or init --links takes"},
	{`^[^:\n]*[,;\t][^:\n]*\n[^\n]*[,;\t]`, "CSV"},
}

// OtherFormat returns the end of an error that names the document's format, or "" if that is
// unknown or starts with one of the expected names.
func (d *Document) OtherFormat(expected ...string) string {
	const enough = 1 << 14
	head := d.Text[:min(len(d.Text), enough)]
	for _, format := range textFormats {
		if !regexp.MustCompile(format.pattern).MatchString(head) {
			continue
		}
		for _, name := range expected {
			if strings.HasPrefix(format.name, name) {
				return ""
			}
		}
		return "; it looks like " + format.name
	}
	return ""
}
