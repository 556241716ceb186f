package textfile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Decode unpacks gzip and reads xlsx, UTF-8, UTF-16, UTF-32, or else the file's Encoding.
func (f File) Decode(echo Echo) (*Document, error) {
	doc := &Document{Name: f.Name, Echo: echo}
	text, err := f.unpack()
	if err != nil {
		return nil, doc.Errorf(0, "%w", err)
	}
	if cause := binaryFormat(text); cause != "" {
		return nil, doc.Errorf(0, "%s", cause)
	}
	if strings.HasPrefix(text, "PK\x03\x04") {
		err = doc.readWorkbook(text, f.limit())
	} else {
		err = doc.readText(text, f)
	}
	if err != nil {
		return nil, doc.Errorf(0, "%w", err)
	}
	if strings.TrimSpace(doc.Text) == "" {
		return nil, doc.Errorf(0, "is empty")
	}
	return doc, nil
}

func (d *Document) readText(text string, f File) (err error) {
	if wide := wideEncoding(text); wide != nil {
		if text, err = wide.NewDecoder().String(text); err != nil {
			return errors.New("is not valid Unicode")
		}
	}
	text = strings.TrimRight(text, "\x00\x1a") // padding, and the end-of-file mark of DOS
	switch {
	case strings.IndexByte(text, 0) >= 0:
		return errors.New("is not text")
	case utf8.ValidString(text):
	case f.Encoding != "":
		text, err = fromEncoding(text, f.Encoding, f.limit())
	default:
		d.Legacy = true
		text, err = fromWindows1252(text, f.limit())
	}
	// Files that were joined have marks in the middle too.
	text = strings.ReplaceAll(text, byteOrderMark, "")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	d.Text = strings.ReplaceAll(text, "\r", "\n")
	return err
}

// FindEncoding returns the encoding that browsers or IANA know by a name.
func FindEncoding(name string) (encoding.Encoding, error) {
	found, err := htmlindex.Get(name)
	if err != nil {
		found, _ = ianaindex.IANA.Encoding(name)
	}
	if found == nil {
		return nil, fmt.Errorf("%s is not an encoding such as windows-1251, iso-8859-2, cp850 or shift_jis", Quote(name))
	}
	return found, nil
}

func fromEncoding(text, name string, limit int) (string, error) {
	found, err := FindEncoding(name)
	if err != nil {
		return "", err
	}
	decoded, err := io.ReadAll(io.LimitReader(found.NewDecoder().Reader(strings.NewReader(text)), int64(limit)+1))
	switch {
	case len(decoded) > limit:
		return "", fmt.Errorf("%w as UTF-8", tooLarge(limit))
	case err != nil || bytes.Contains(decoded, []byte(string(utf8.RuneError))):
		return "", fmt.Errorf("is not valid %s", name)
	}
	return string(decoded), nil
}

func tooLarge(limit int) error { return fmt.Errorf("is larger than the limit of %d MiB", limit>>20) }

func (f File) limit() int { return cmp.Or(f.Limit, MaxBytes) }

func (f File) unpack() (string, error) {
	limit := f.limit()
	if len(f.Data) > limit {
		return "", tooLarge(limit)
	}
	if !bytes.HasPrefix(f.Data, []byte{0x1f, 0x8b}) {
		return string(f.Data), nil
	}
	// Measuring first means that a decompression bomb takes no memory.
	size, err := gunzip(io.Discard, f.Data, limit)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(size))
	_, err = gunzip(&text, f.Data, limit)
	return text.String(), err
}

func gunzip(w io.Writer, data []byte, limit int) (int64, error) {
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(w, io.LimitReader(r, int64(limit)+1))
	}
	switch {
	case size > int64(limit):
		return 0, fmt.Errorf("%w once decompressed; split it", tooLarge(limit))
	case err != nil:
		return 0, errors.New("is damaged or truncated gzip")
	}
	return size, nil
}

// wideEncoding recognises UTF-32 by its mark, and UTF-16 by its mark or by the zero bytes of ASCII.
func wideEncoding(text string) encoding.Encoding {
	head := text[:min(len(text), 512)]
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"),
		zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// fromWindows1252 converts only the bytes that are not UTF-8, since edited files often hold both.
func fromWindows1252(text string, limit int) (string, error) {
	var out strings.Builder
	out.Grow(len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		if out.Len()+len(text) > limit {
			return "", fmt.Errorf("%w as UTF-8", tooLarge(limit))
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String(), nil
}
