// Package textfile reads text as people, Windows and spreadsheets save it: its compression and
// encoding, its tables and workbooks, and the numbers and dates in them.
package textfile

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// MaxBytes is the size limit of a file, before and after decompression.
const MaxBytes = 128 << 20

// File is named content.
type File struct {
	// Name says where the content is, for messages.
	Name string
	Data []byte
	// Limit, if positive, replaces MaxBytes.
	Limit int
	// Encoding is that of text that is not Unicode. If it is empty, Windows-1252 is the guess.
	Encoding string
}

// Load reads the file at path, or stdin if the path is "-".
func Load(path string, stdin io.Reader) (File, error) {
	file, source := File{Name: "standard input"}, stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return File{}, err
		}
		defer func() { _ = f.Close() }()
		if info, err := f.Stat(); err == nil && info.Size() > MaxBytes {
			return File{}, fmt.Errorf("%s: %w", path, tooLarge(MaxBytes))
		}
		file.Name, source = path, f
	}
	var err error
	file.Data, err = io.ReadAll(io.LimitReader(source, MaxBytes+1))
	return file, err
}

// Echo tells whether messages may repeat a file's content.
type Echo bool

// Discreet is for files that whoever sees the messages may have no right to read.
const (
	Discreet Echo = false
	Verbose  Echo = true
)

// Document is a decoded file: UTF-8, with lines that end in \n.
type Document struct {
	Name string
	Text string
	Echo Echo
	// Legacy tells that the file was not Unicode, and that Windows-1252 was guessed.
	Legacy bool

	// sheets are those of a workbook, whose Text is theirs joined.
	sheets  []*Document
	isSheet bool
}

// EncodingNotes names the encoding if it was a guess, and the setting that replaces the guess.
func (d *Document) EncodingNotes(setting string) []string {
	if !d.Legacy {
		return nil
	}
	return []string{fmt.Sprintf("%s is not Unicode and was read as Windows-1252, which is a guess; if names look wrong, set %s, as in windows-1251", d.Name, setting)}
}

// Errorf returns an error at a line of the document, or of the whole if line is 0.
// Content belongs in it only by way of Quote or Detail.
func (d *Document) Errorf(line int, format string, args ...any) error {
	place := d.Name
	if line > 0 {
		place += ", line " + strconv.Itoa(line)
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

// Quote returns a value of the document as a message may show it.
func (d *Document) Quote(value string) string {
	if d.Echo == Discreet {
		return "the value"
	}
	return Quote(value)
}

// Detail returns a parser's error as the end of a message, if the document may be repeated.
func (d *Document) Detail(err error) string {
	if d.Echo == Discreet {
		return ""
	}
	return fmt.Sprintf(": %.200s", err)
}

// LineAt returns the number of the line that holds a byte offset.
func (d *Document) LineAt(offset int64) int {
	return 1 + strings.Count(d.Text[:min(max(offset, 0), int64(len(d.Text)))], "\n")
}

// Quote returns text in quotes, escaped and cut to a length that suits a message.
func Quote(text string) string {
	const longest = 70
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}
